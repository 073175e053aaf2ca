abstract sig Pet {}
sig Cat, Dog extends Pet {}
one sig Tom, Kit extends Cat {}
sig Home { pets: seq Pet }

run { #Pet = 3 } expect 1
run { #Pet = 4 } expect 0
// The scope of an abstract signature is the sum of its children's, or gives the last of them.
run { #Pet = 6 } for 1 but 4 Cat, 2 Dog expect 1
run { #Dog = 2 } for 5 Pet, 3 Cat, 1 Home expect 1
run { #Dog = 3 } for 5 Pet, 3 Cat, 1 Home expect 0
// A scope grows to hold the `one` signatures below it.
run { #Cat = 2 } for 1 expect 1
run { some Dog } for 1 expect 0
run { #Dog = 1 } for 4 but exactly 2 Dog expect 0
run { no Home } for 3 but exactly 1 Home expect 0
run { some Home } for 3 but 0 Home expect 0
check { #seq/Int = 4 } expect 0
check { #seq/Int = 2 } for 2 expect 0
check { #seq/Int = 7 } for 9 expect 0
run { some h: Home | #h.pets = 5 } for 3 but 5 seq expect 1
run { some h: Home | some h.pets[1] and no h.pets[0] } expect 0
run { some String } expect 0
run { "a" != "b" and #String = 2 } expect 1
run { some "a" and #String = 3 } for 3 but exactly 3 String expect 1
