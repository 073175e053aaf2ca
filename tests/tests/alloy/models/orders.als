open util/ordering[Event] as events
open util/ordering[Step] as walk

abstract sig Event {}
sig Tick extends Event {}
one sig Start, Stop extends Event {}
sig Step {}
sig Odd extends Step {}

check { #Event = 4 and #Step = 4 } for 4 expect 0
run { no Step } expect 0
// Signatures with atoms of their own may come anywhere in an order.
run { events/first = Stop and events/last = Start } expect 1
run { events/first = Start and events/last = Stop } expect 1
run { Odd = walk/last } for 3 but exactly 1 Odd expect 1
run { Odd = walk/first } for 3 but exactly 1 Odd expect 1
check { all a, b: Event | a = b or lt[a, b] or gt[a, b] } for 5 expect 0
check { all s: some Step | one min[s] and lte[min[s], max[s]] } for 4 expect 0
check { all a, b: Step | larger[a, b] + smaller[a, b] = a + b } expect 0
