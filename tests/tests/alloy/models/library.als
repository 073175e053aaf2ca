open util/boolean
open util/graph[Node]
open util/natural as natural
open util/relation
open util/ternary

sig Node { edge: set Node, route: seq Node, toll: Node -> Bool }

check { And[True, False] = False and Or[True, False] = True and Xor[True, True] = False } expect 0
check { Not[True] = False and Nand[True, True] = False and Nor[False, False] = True } expect 0
check { tree[edge] and some Node implies #edge = minus[#Node, 1] } expect 0
check { ring[edge] implies bijection[edge, Node, Node] and no roots[edge] + leaves[edge] } expect 0
check { dag[edge] implies partialOrder[*edge, Node] } expect 0
check { weaklyConnected[edge] implies stronglyConnected[edge] } expect 1
check { equivalence[edge, Node] implies dom[edge] = ran[edge] and undirected[edge] } expect 0
run { totalOrder[edge, Node] and #edge = 6 } expect 1
check { flip12[flip12[toll]] = toll and flip13[flip23[toll]] = flip23[flip12[toll]] } expect 0
check { select13[toll] = select12[flip23[toll]] and mid[toll] in Node } expect 0
check { natural/add[One, One] = natural/inc[One] and natural/mul[One, Zero] = Zero } expect 0
check { no natural/sub[Zero, One] and natural/max[Zero + One] = One } expect 0
check { all n: Node | let s = n.route | isSeq[s] and s.subseq[0, s.lastIdx] = s } expect 0
check { all n: Node | let s = n.route | #s < 4 implies s.add[n].last = n and s.add[n].butlast = s } expect 0
check { all n: Node | let s = n.route | #s < 4 implies s.insert[0, n].rest = s } expect 0
check { all n: Node | let s = n.route | some s implies s.delete[0] = s.rest } expect 0
check { all n: Node | let s = n.route | #s = 2 implies s.append[s].hasDups and s.append[s][2] = s.first } expect 0
