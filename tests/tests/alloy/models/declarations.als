abstract sig Shape { size: one Size, parts: set Shape, main: lone parts }
sig Round, Flat extends Shape {}
one sig Moon extends Round {} { no parts }
abstract sig Childless {}
some sig Size { disj small, large: set Shape, tag: disj lone Shape }
sig Loose in Shape + Size {}
sig Both = Round + Flat {}
sig Anything in univ {}
one sig Grid { cell: Size -> Flat lone -> one Size, held: set univ, count = #Flat }
enum Day { Mon, Tue, Wed }

check { Shape = Round + Flat and no Round & Flat and Both = Shape } expect 0
// Top-level signatures are disjoint, and an abstract one with no children may have atoms.
check { no Shape & Size } expect 0
run { some Childless } expect 1
run { no Size } expect 0
run { some Loose & Shape and some Loose & Size } expect 1
check { all s: Shape | one s.size and s.main in s.parts and lone s.main } expect 0
check { no Moon.parts } expect 0
check { no small & large and (all s: Shape | lone tag.s) } expect 0
check { all s, t: Size, f: Flat | one Grid.cell[s][f] and lone Grid.cell[s].t } expect 0
check { Grid.count = #Flat } expect 0
check { first = Mon and Mon.next = Tue and last = Wed and lt[Mon, Wed] } expect 0
// An atom that the scope allows but no signature has is not part of `univ`.
run { no Childless and some Anything + Grid.held - (Shape + Size + Grid + Day + Int) and #Shape = 1 } expect 1
check { #(univ - Int) = plus[#(Shape + Childless + Size), 5] } for 2 but 5 Int expect 0
check { #{ x: univ | x not in Int } = #(univ - Int) } for 2 but 5 Int expect 0
check { #(Anything + Grid.held - Int) <= #(univ - Int) } for 2 but 5 Int expect 0
