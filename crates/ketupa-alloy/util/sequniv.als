// Sequences: functions from an initial part of `seq/Int`. The keyword `seq` opens this module.
// What would lie past the longest sequence of the scope is dropped.
module util/sequniv

private open util/integer as number

pred isSeq[s: Int -> univ] {
  s in seq/Int -> lone univ
  inds[s] - inds[s].(fun/next) in 0
}
pred isEmpty[s: Int -> univ] { no s }
pred hasDups[s: Int -> univ] { #elems[s] < #inds[s] }

fun inds[s: Int -> univ]: set Int { s.univ }
fun elems[s: Int -> univ]: set Int.s { seq/Int.s }
fun lastIdx[s: Int -> univ]: lone Int { number/max[inds[s]] }
fun afterLastIdx[s: Int -> univ]: lone Int { number/min[seq/Int - inds[s]] }
fun first[s: Int -> univ]: lone Int.s { s[0] }
fun last[s: Int -> univ]: lone Int.s { lastIdx[s].s }

fun indsOf[s: Int -> univ, e: univ]: set Int { s.e }
fun idxOf[s: Int -> univ, e: univ]: lone Int { number/min[s.e] }
fun lastIdxOf[s: Int -> univ, e: univ]: lone Int { number/max[s.e] }

fun rest[s: Int -> univ]: s { seq/Int <: (fun/next).s }
fun butlast[s: Int -> univ]: s { s - (lastIdx[s] <: s) }
fun setAt[s: Int -> univ, at: Int, e: univ]: s + seq/Int -> e { s ++ at -> e }
fun add[s: Int -> univ, e: univ]: s + seq/Int -> e { s + afterLastIdx[s] -> e }

fun insert[s: Int -> univ, at: Int, e: univ]: s + seq/Int -> e {
  let front = number/prevs[at] <: s | seq/Int <: (front + at -> e + ~(fun/next).(s - front))
}
fun delete[s: Int -> univ, at: Int]: s {
  number/prevs[at] <: s + (fun/next).(number/nexts[at] <: s)
}
fun append[s, t: Int -> univ]: s + t {
  s + { to, from: seq/Int | from <= to and to fun/sub from = #inds[s] }.t
}
fun subseq[s: Int -> univ, start, end: Int]: s {
  { to, from: seq/Int | from <= end and from fun/sub to = int[start] }.s
}
