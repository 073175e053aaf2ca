// Properties of binary relations.
module util/relation

fun dom[r: univ -> univ]: set r.univ { r.univ }
fun ran[r: univ -> univ]: set univ.r { univ.r }

pred total[r: univ -> univ, on: set univ] { on in dom[r] }
pred functional[r: univ -> univ, on: set univ] { all a: on | lone a.r }
pred function[r: univ -> univ, on: set univ] { all a: on | one a.r }
pred surjective[r: univ -> univ, onto: set univ] { onto in ran[r] }
pred injective[r: univ -> univ, into: set univ] { all b: into | lone r.b }
pred bijective[r: univ -> univ, onto: set univ] { all b: onto | one r.b }
pred bijection[r: univ -> univ, on, onto: set univ] { function[r, on] and bijective[r, onto] }

pred reflexive[r: univ -> univ, on: set univ] { all a: on | a -> a in r }
pred irreflexive[r: univ -> univ] { no r & iden }
pred symmetric[r: univ -> univ] { r in ~r }
pred antisymmetric[r: univ -> univ] { r & ~r in iden }
pred transitive[r: univ -> univ] { r.r in r }
pred acyclic[r: univ -> univ, on: set univ] { no a: on | a -> a in ^r }
pred complete[r: univ -> univ, on: set univ] { all disj a, b: on | a -> b in r or b -> a in r }

pred preorder[r: univ -> univ, on: set univ] { reflexive[r, on] and transitive[r] }
pred equivalence[r: univ -> univ, on: set univ] { preorder[r, on] and symmetric[r] }
pred partialOrder[r: univ -> univ, on: set univ] { preorder[r, on] and antisymmetric[r] }
pred totalOrder[r: univ -> univ, on: set univ] { partialOrder[r, on] and complete[r, on] }
