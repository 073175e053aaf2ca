// A total order on a signature, which is then not empty and has an exact scope.
module util/ordering[exactly elem]

// The Analyzer keeps each order in an atom, which counts as a member of `univ`.
private one sig Ord {}

fun first: one elem { $first }
fun last: one elem { $last }
fun next: elem -> elem { $next }
fun prev: elem -> elem { ~$next }

fun nexts[e: elem]: set elem { e.^$next }
fun prevs[e: elem]: set elem { ^$next.e }

pred lt[a, b: elem] { a in ^$next.b }
pred gt[a, b: elem] { a in b.^$next }
pred lte[a, b: elem] { a = b or this/lt[a, b] }
pred gte[a, b: elem] { a = b or this/gt[a, b] }

fun larger[a, b: elem]: elem { this/lt[a, b] implies b else a }
fun smaller[a, b: elem]: elem { this/lt[a, b] implies a else b }

fun max[among: set elem]: lone elem { among - this/prevs[among] }
fun min[among: set elem]: lone elem { among - this/nexts[among] }
