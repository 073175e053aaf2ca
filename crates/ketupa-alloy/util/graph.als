// Shapes of a graph over all the atoms of a signature.
module util/graph[node]

open util/relation as rel

pred undirected[edge: node -> node] { symmetric[edge] }
pred noSelfLoops[edge: node -> node] { irreflexive[edge] }

pred rootedAt[edge: node -> node, root: node] { node in root.*edge }
pred stronglyConnected[edge: node -> node] { all start: node | rootedAt[edge, start] }
pred weaklyConnected[edge: node -> node] { stronglyConnected[edge + ~edge] }

pred ring[edge: node -> node] { function[edge, node] and stronglyConnected[edge] }
pred dag[edge: node -> node] { acyclic[edge, node] }
pred forest[edge: node -> node] { dag[edge] and injective[edge, node] }
pred tree[edge: node -> node] { forest[edge] and lone roots[edge] }
pred treeRootedAt[edge: node -> node, root: node] { tree[edge] and rootedAt[edge, root] }

fun roots[edge: node -> node]: set node { node - node.edge }
fun leaves[edge: node -> node]: set node { node - edge.node }
fun innerNodes[edge: node -> node]: set node { node & edge.node }
