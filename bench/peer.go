package main

import (
	"cmp"
	"context"
	_ "embed"
	"math"
	"time"

	"plangraph/bench/rig"
	"plangraph/models"
)

const (
	peerDatabase = "peer"

	finishPeerTables = `UPDATE operators SET widest_range = (
  SELECT COALESCE(MAX(max_price - price), 0) FROM plans WHERE operator_id = operators.id
);
ANALYZE TABLE plans`
)

//go:embed mercurius/tables.sql
var peerTables string

// stockPeer copies a catalog into the peer's own tables.
func (b *bench) stockPeer(ctx context.Context, source *rig.Server) error {
	tables, err := peerRows(ctx, source)
	if err != nil {
		return err
	}
	if err := b.rig.DB.Reset(ctx, peerDatabase); err != nil {
		return err
	}
	db, err := b.rig.DB.Connect(peerDatabase)
	if err != nil {
		return err
	}
	defer db.Close()
	if _, err := db.ExecContext(ctx, peerTables); err != nil {
		return err
	}
	if err := insertAll(ctx, db, tables); err != nil {
		return err
	}
	if _, err := db.ExecContext(ctx, finishPeerTables); err != nil {
		return err
	}
	return b.rig.DB.Settle(ctx)
}

func peerRows(ctx context.Context, source *rig.Server) ([]table, error) {
	plans := table{name: "plans", columns: []string{
		"id", "name", "provider_id", "operator_id", "currency", "price", "max_price", "enabled", "starts_at", "ends_at",
	}}
	providers, operators := numbering{}, numbering{}
	for page, err := range download(ctx, source) {
		if err != nil {
			return nil, err
		}
		for _, change := range page.Changes {
			p := change.Plan
			var operatorID, currency, price, maxPrice any
			if p.Operator != nil {
				operatorID = operators.of(*p.Operator)
			}
			if p.Price != nil {
				currency, price, maxPrice = p.Price.Currency, p.Price.Amount, cmp.Or(p.MaxPrice, p.Price).Amount
			}
			plans.values = append(plans.values,
				p.ID, p.Name, providers.of(p.Provider), operatorID, currency, price, maxPrice,
				p.Availability != models.Disabled, millisOr(p.AvailableFrom, 0), millisOr(p.AvailableUntil, math.MaxInt64))
		}
	}
	return []table{providers.table("providers"), operators.table("operators"), plans}, nil
}

func millisOr(t *time.Time, fallback int64) int64 {
	if t == nil {
		return fallback
	}
	return t.UnixMilli()
}

// numbering gives each party an integer key.
type numbering map[party]int

func (n numbering) of(p party) int {
	if n[p] == 0 {
		n[p] = len(n) + 1
	}
	return n[p]
}

func (n numbering) table(name string) table {
	t := table{name: name, columns: []string{"id", "code", "name"}}
	for p, id := range n {
		t.values = append(t.values, id, p.Code, p.Name)
	}
	return t
}
