// Arithmetic, which wraps around at the bit width. Every module sees these names.
module util/integer

fun plus[a, b: Int]: Int { a fun/add b }
fun add[a, b: Int]: Int { a fun/add b }
fun minus[a, b: Int]: Int { a fun/sub b }
fun sub[a, b: Int]: Int { a fun/sub b }
fun mul[a, b: Int]: Int { a fun/mul b }
fun div[a, b: Int]: Int { a fun/div b }
fun rem[a, b: Int]: Int { a fun/rem b }
fun negate[a: Int]: Int { 0 fun/sub a }
fun signum[a: Int]: Int { a > 0 implies 1 else a < 0 implies -1 else 0 }

pred eq[a, b: Int] { int[a] = int[b] }
pred lt[a, b: Int] { a < b }
pred gt[a, b: Int] { a > b }
pred lte[a, b: Int] { a <= b }
pred gte[a, b: Int] { a >= b }

pred zero[a: Int] { a = 0 }
pred pos[a: Int] { a > 0 }
pred neg[a: Int] { a < 0 }
pred nonpos[a: Int] { a <= 0 }
pred nonneg[a: Int] { a >= 0 }

fun min: one Int { fun/min }
fun max: one Int { fun/max }
fun next: Int -> Int { fun/next }
fun prev: Int -> Int { ~fun/next }

fun nexts[from: Int]: set Int { { i: Int | some j: from & Int | j < i } }
fun prevs[from: Int]: set Int { { i: Int | some j: from & Int | i < j } }
fun min[among: set Int]: lone Int { among - nexts[among] }
fun max[among: set Int]: lone Int { among - prevs[among] }
fun larger[a, b: Int]: Int { a < b implies int[b] else int[a] }
fun smaller[a, b: Int]: Int { a < b implies int[a] else int[b] }

// Between a position, counted from 0, and an element of a chain.
fun elem2int[element: univ, step: univ -> univ]: lone Int { #(^step.element) }
fun int2elem[position: Int, step: univ -> univ, among: set univ]: lone among {
  { element: among | elem2int[element, step] = int[position] }
}
