package mirror

import (
	"context"
	"log/slog"
	"time"

	"plangraph/internal/admin"
	"plangraph/internal/background"
	"plangraph/internal/reprice"
	"plangraph/models"
)

// lookUp finds something in the current state or, since another replica may have added it a moment ago, in a fresh one.
func lookUp[T any](ctx context.Context, m *Mirror, find func(*State) *T) (*T, error) {
	if found := find(m.state.Load()); found != nil {
		return found, nil
	}
	state, err := m.CatchUp(ctx)
	if err != nil {
		return nil, errUnavailable
	}
	return find(state), nil
}

// FindPriceList returns the list that has a code, or nil.
func (m *Mirror) FindPriceList(ctx context.Context, code string) (*models.PriceList, error) {
	return lookUp(ctx, m, func(s *State) *models.PriceList { return s.PriceLists[code] })
}

// Key returns the key that has a secret, or nil.
func (m *Mirror) Key(ctx context.Context, secret string) (*models.PriceListKey, error) {
	hash := admin.KeyHash(secret)
	return lookUp(ctx, m, func(s *State) *models.PriceListKey { return s.Keys[hash] })
}

// When waits for a state in which a condition holds, and then acts. If ctx ends first, it does nothing.
func (m *Mirror) When(ctx context.Context, holds func(*State) bool, act func()) {
	for state := m.state.Load(); !holds(state); state = m.state.Load() {
		select {
		case <-ctx.Done():
			return
		case <-state.replaced:
		}
	}
	act()
}

// UntilPromotionChanges is how long until a promotion next starts or ends on a list, but at most limit.
// It is zero while a start or end is overdue.
func (m *Mirror) UntilPromotionChanges(priceList string, limit time.Duration) time.Duration {
	if dueAt, isDue := m.state.Load().PromotionsDue[priceList]; isDue {
		return min(max(dueAt.Sub(m.options.Now()), 0), limit)
	}
	return limit
}

// keepPromotionsOnTime starts and ends promotions. Every replica tries, and the first one does it.
func (m *Mirror) keepPromotionsOnTime(ctx context.Context) {
	for wait := pollEvery; background.Pause(ctx, wait); {
		wait = pollEvery
		for _, dueAt := range m.state.Load().PromotionsDue {
			if m.options.Now().Before(dueAt) || !m.store.IsReachable() {
				continue
			}
			if err := reprice.AdvancePromotions(ctx, m.store); err != nil && ctx.Err() == nil {
				m.options.Log.Error("cannot start or end a promotion", slog.Any("error", err))
				wait = time.Second
			}
			break
		}
	}
}
