package kit

import (
	"maps"
	"sync"
)

// rounds counts how often the running servers of one database have begun each kind of background work.
type rounds struct {
	mu    sync.Mutex
	begun map[worker]int
}

type worker struct {
	server *Server
	work   string
}

func (r *rounds) add(w worker) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.begun == nil {
		r.begun = map[worker]int{}
	}
	r.begun[w]++
}

func (r *rounds) forget(stopped *Server) {
	r.mu.Lock()
	defer r.mu.Unlock()
	maps.DeleteFunc(r.begun, func(w worker, _ int) bool { return w.server == stopped })
}

func (r *rounds) of(work string) map[worker]int {
	r.mu.Lock()
	defer r.mu.Unlock()
	counts := maps.Clone(r.begun)
	maps.DeleteFunc(counts, func(w worker, _ int) bool { return w.work != work })
	return counts
}

// AwaitRounds waits until each server of this one's database that does some work has begun it so many more times.
// That is how a test shows that something does not happen. The work is "alerts", "poll", or "sync" and a provider's slug.
func (s *Server) AwaitRounds(t T, work string, count int) {
	t.Helper()
	before := s.rounds.of(work)
	Eventually(t, "the servers have had their rounds of "+work, func() bool {
		now := s.rounds.of(work)
		for w, begun := range now {
			if begun < before[w]+count {
				return false
			}
		}
		return len(now) > 0
	})
}
