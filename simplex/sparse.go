package simplex

import "math"

type nonzero struct {
	index int32
	value float64
}

// lists holds many growing lists of nonzeros in one reusable pool.
type lists struct {
	pool     []nonzero
	segments []segment
}

type segment struct{ start, end, limit int32 }

// reset makes n empty lists. Calls of expect and then one of allot may follow, to give them room.
func (l *lists) reset(n int) { l.pool, l.segments = l.pool[:0], resized(l.segments, n) }

func (l *lists) expect(k int32) { l.segments[k].limit++ }

func (l *lists) allot(spare int32) {
	at := int32(0)
	for k, s := range l.segments {
		l.segments[k] = segment{at, at, at + s.limit + spare}
		at += s.limit + spare
	}
	l.pool = roomy(l.pool[:0], int(at))[:at]
}

func (l *lists) at(k int32) []nonzero {
	s := l.segments[k]
	return l.pool[s.start:s.end]
}

func (l *lists) size(k int32) int32 { return l.segments[k].end - l.segments[k].start }

func (l *lists) push(k int32, z nonzero) {
	s := &l.segments[k]
	if s.end == s.limit {
		l.relocate(s)
	}
	l.pool[s.end] = z
	s.end++
}

func (l *lists) relocate(s *segment) {
	start, size := int32(len(l.pool)), s.end-s.start
	l.pool = roomy(l.pool, int(2*size+4))[:start+2*size+4]
	copy(l.pool[start:], l.pool[s.start:s.end])
	*s = segment{start, start + size, int32(len(l.pool))}
}

// remove takes the nonzero with an index out of list k, and returns its value.
func (l *lists) remove(k, index int32) float64 {
	list := l.at(k)
	for p, z := range list {
		if z.index == index {
			list[p] = list[len(list)-1]
			l.segments[k].end--
			return z.value
		}
	}
	return 0
}

func (l *lists) empty(k int32) { l.segments[k].end = l.segments[k].start }

// A vector is dense, with a list of the entries that may not be zero.
type vector struct {
	value []float64
	index []int32
}

// notZero marks a listed entry that has cancelled, so that it is not listed twice.
const notZero = 1e-300

func (v *vector) resize(n int) { v.value, v.index = resized(v.value, n), resized(v.index, n)[:0] }

func (v *vector) clear() {
	for _, i := range v.index {
		v.value[i] = 0
	}
	v.index = v.index[:0]
}

func (v *vector) set(i int32, value float64) { v.value[i], v.index = value, append(v.index, i) }

// addMultiple adds factor times a list.
func (v *vector) addMultiple(factor float64, list []nonzero) {
	values, index := v.value, v.index
	for _, z := range list {
		old := values[z.index]
		if old == 0 {
			index = append(index, z.index)
		}
		sum := old + factor*z.value
		if sum == 0 {
			sum = notZero
		}
		values[z.index] = sum
	}
	v.index = index
}

// listNonzeros lists the nonzeros among the first n values, without a branch to mispredict.
func (v *vector) listNonzeros(n int) {
	index, count := v.index[:n], 0
	for i, value := range v.value[:n] {
		index[count] = int32(i)
		if math.Float64bits(value)<<1 != 0 {
			count++
		}
	}
	v.index = index[:count]
}
