package rule

// Random returns a rule of 2 to maxLeaves leaves among at most maxHolders holders, for tests and
// simulations. intN returns a number from 0 to n − 1. Some of its holders may never matter.
func Random(intN func(n int) int, maxHolders, maxLeaves int) Rule {
	for {
		numbers := map[int]int{} // of the holders that were drawn, in the order of their first leaves
		var grow func(leaves int) *Node
		grow = func(leaves int) *Node {
			if leaves == 1 {
				drawn := intN(maxHolders)
				if numbers[drawn] == 0 {
					numbers[drawn] = len(numbers) + 1
				}
				return &Node{Holder: numbers[drawn]}
			}
			sizes := make([]int, 2+intN(leaves-1))
			for range leaves - len(sizes) {
				sizes[intN(len(sizes))]++
			}
			gate := &Node{K: 1 + intN(len(sizes))}
			for _, more := range sizes {
				gate.Children = append(gate.Children, grow(1+more))
			}
			return gate
		}
		if r, err := Encode(grow(2 + intN(maxLeaves-1))); err == nil { // it fails if there is just one holder
			return r
		}
	}
}
