// Natural numbers as ordered atoms. A result beyond the scope is empty.
module util/natural

private open util/ordering[Natural] as order

sig Natural {}
one sig Zero in Natural {}
lone sig One in Natural {}

fact { Zero = order/first and One = Zero.(order/next) }

private fun size[n: Natural]: Int { #order/prevs[n] }
private fun ofSize[i: Int]: lone Natural { { n: Natural | size[n] = i } }

fun inc[n: Natural]: lone Natural { n.(order/next) }
fun dec[n: Natural]: lone Natural { n.(order/prev) }
fun add[a, b: Natural]: lone Natural { ofSize[size[a] fun/add size[b]] }
fun sub[a, b: Natural]: lone Natural { { n: Natural | size[n] fun/add size[b] = size[a] } }
fun mul[a, b: Natural]: lone Natural { ofSize[#(order/prevs[a] -> order/prevs[b])] }
fun div[a, b: Natural]: lone Natural {
  { n: Natural | #(order/prevs[n] -> order/prevs[b]) = size[a] }
}

pred lt[a, b: Natural] { order/lt[a, b] }
pred gt[a, b: Natural] { order/gt[a, b] }
pred lte[a, b: Natural] { order/lte[a, b] }
pred gte[a, b: Natural] { order/gte[a, b] }

fun min[among: set Natural]: lone Natural { order/min[among] }
fun max[among: set Natural]: lone Natural { order/max[among] }
