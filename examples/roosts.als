// Owls roost in trees. An owl may move to a tree that has no owl in it yet.
open util/ordering[Night]

sig Tree {}
sig Owl {}
sig Night { roost: Owl -> one Tree }

pred apart[night: Night] { all tree: Tree | lone night.roost.tree }

pred move[tonight, tomorrow: Night, owl: Owl, tree: Tree] {
  no tonight.roost.tree
  tomorrow.roost = tonight.roost ++ owl -> tree
}

fact {
  apart[first]
  all night: Night - last | some owl: Owl, tree: Tree | move[night, night.next, owl, tree]
}

// Two owls can swap their trees, by way of a third.
pred swap[disj a, b: Owl] {
  last.roost[a] = first.roost[b] and last.roost[b] = first.roost[a]
}
run swap for 3 but 2 Owl, 4 Night expect 1

// Wrong: an owl can come back.
check NoReturn { all night: Night - first | night.roost != first.roost } for 3 expect 1

// Right, and `--unbounded` proves it for any number of owls, trees and nights.
check AlwaysApart { all night: Night | apart[night] } for 5 expect 0
