package stack

// Stack is last in, first out.
type Stack[T any] struct {
	items []T
}

func (s *Stack[T]) Pop() (item T, ok bool) {
	if last := len(s.items) - 1; last >= 0 {
		item, s.items = s.items[last], s.items[:last]
		return item, true
	}
	return
}
