open util/ordering[Time] as times
open util/ordering[Key] as keys

sig Time {}
sig Key {}
sig Room { key: Key, next: lone Room } { this != next and some @key }
sig Guest { key: set Key, room: Room } { room.@key in key and stays }

pred Guest.stays { one this.room }
fun size[r: Room]: Int { 1 }
fun size[g: Guest]: Int { 2 }
fun owners[k: Key]: set Guest { key.k & Guest }
fun itself[x: set univ]: set x { x }
let twice[r] = r.r
let holds[p, x] = p[x]

check { all r: Room | one r.key } expect 0
check { all g: Guest | one g.key } expect 1
check { all r: Room | r.next != r } expect 0
check { all t: Time - last | t.next in t.nexts and t.lt[t.next] } expect 0
check { all k: Key | k in first + keys/first.^next } expect 0
check { times/first != keys/first and Room <: key in Room -> Key } expect 0
check { all r: Room, g: Guest | r.size = 1 and size[g] = 2 } expect 0
check { all g: Guest | g in g.room.key.owners and itself[g].key = g.key } expect 0
check { times/first.(twice[times/next]) = times/last and all g: Guest | holds[stays, g] } for 3 expect 0
check { all key: Key | one key } expect 0
check { let a = Room, a = a.key | a in Key } expect 0
// Precedence.
check { no Room => no Guest else some Key } expect 0
check { (some Time or no Time and no Time) and (no Time => no Time => no Time) } expect 0
check { Room + Guest & Guest = Room + Guest and not Time in Key } expect 0
// Quantifiers.
check { (one a, b: Time | b = a.next) iff #Time = 2 } for 2 expect 0
check { no disj a, b: Time | a = b } expect 0
run { some s: set Time, r: Time one -> one Key | #s = 2 and s.r = Key - last } expect 1
run { all t: Time | some s: set Time | s = t.nexts } expect 1
run { all t: Time | some s: some Time | s = t.nexts } expect 0
check { disj[Room, Guest, Key] } expect 0
run { #Room = 3 and some r: Room | pred/totalOrder[Room, r, Room <: next] } expect 1
run { some r: Room | pred/totalOrder[Room, r, Room <: next] and r in Room.next } expect 0
Labelled: run owners for 2 expect 1
