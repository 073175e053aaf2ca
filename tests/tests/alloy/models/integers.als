sig A { weight: Int }

check { plus[7, 1] = -8 and minus[-8, 1] = 7 and mul[4, 4] = 0 and negate[-8] = -8 } expect 0
check { plus[7, 1] = 8 and 8 > 0 } for 3 but 5 Int expect 0
check { div[-7, 2] = -3 and rem[-7, 2] = -1 and div[7, -2] = -3 and rem[7, -2] = 1 } expect 0
check { div[3, 0] = -1 and div[-3, 0] = 1 and div[0, 0] = 0 and rem[-3, 0] = -3 } expect 0
check { all a, b: Int | plus[mul[div[a, b], b], rem[a, b]] = a } expect 0
check { 1 << 3 = -8 and 1 << 4 = 1 and -8 >> 1 = -4 and -8 >>> 1 = 4 } expect 0
// `+` is union, and a set is summed where a number is needed.
check { 1 + 2 != 3 and int[1 + 2] = 3 and (1 + 2).sum = 3 and Int[1 + 2] = 2 + 1 } expect 0
check { 1 + 2 > 2 and 2 + 2 < 3 } expect 0
check { (sum a: A | 2) = mul[#A, 2] } expect 0
run { #A = 2 and (sum a: A | a.weight) != int[A.weight] } expect 1
run { #A < 0 } for 8 expect 1
run { #A < 0 } for 7 expect 0
check { max = 7 and min = -8 and no max[Int].next and max[1 + 5] = 5 and 6.nexts = 7 } expect 0
check { signum[-5] = -1 and larger[2, 3] = 3 and smaller[2, 3] = 2 } expect 0
