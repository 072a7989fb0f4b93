package unwrap

import (
	"container/heap"
	"context"
)

// A queue holds the work that is still to be done on a file's parts. The smallest comes first, so
// the shares in an archive are read before a bomb beside them has used up the allowance.
type queue struct {
	tasks taskHeap
	added int
}

type task struct {
	size  int64 // in bytes, or in pixels
	order int   // in which it was added
	do    func()
}

func (q *queue) add(size int64, do func()) {
	heap.Push(&q.tasks, task{size, q.added, do})
	q.added++
}

// run does all tasks, and those that they add, unless ctx ends.
func (q *queue) run(ctx context.Context) {
	for len(q.tasks) > 0 && ctx.Err() == nil {
		heap.Pop(&q.tasks).(task).do()
	}
	q.tasks = nil
}

type taskHeap []task

func (h taskHeap) Len() int      { return len(h) }
func (h taskHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *taskHeap) Push(t any)   { *h = append(*h, t.(task)) }

func (h taskHeap) Less(i, j int) bool {
	if h[i].size != h[j].size {
		return h[i].size < h[j].size
	}
	return h[i].order < h[j].order
}

func (h *taskHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
