package store

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"plangraph/models"
)

// operatorsPerQuery stays below SQLite's limit on the parts of a UNION.
const operatorsPerQuery = 100

// planScan reads up to limit plans in one direction, of each operator or else of the catalog.
type planScan struct {
	where       conditions
	order       planOrder
	backward    bool
	limit       int
	operatorIDs []string
}

// scanPlans returns the plans in the order of the scan, by operator ID, or under "" for the catalog.
func (s *Store) scanPlans(ctx context.Context, scan planScan) (map[string][]*models.PlanRecord, error) {
	if scan.operatorIDs == nil {
		plans, err := s.findPlans(ctx, scan.statement(scan.where), scan.where.args)
		return map[string][]*models.PlanRecord{"": plans}, err
	}
	byOperator := make(map[string][]*models.PlanRecord, len(scan.operatorIDs))
	for chunk := range slices.Chunk(scan.operatorIDs, operatorsPerQuery) {
		var parts []string
		var args []any
		for _, id := range chunk {
			ofOperator := operatorCondition(id)
			where := scan.where.with(ofOperator.String(), ofOperator.args...)
			parts = append(parts, "SELECT id, version FROM ("+scan.statement(where)+") page")
			args = append(args, where.args...)
		}
		plans, err := s.findPlans(ctx, strings.Join(parts, " UNION ALL "), args)
		if err != nil {
			return nil, err
		}
		for _, plan := range plans {
			byOperator[plan.OperatorID] = append(byOperator[plan.OperatorID], plan)
		}
	}
	for _, plans := range byOperator {
		slices.SortFunc(plans, scan.compare) // a UNION promises no order
	}
	return byOperator, nil
}

func (scan planScan) statement(where conditions) string {
	order := scan.order.column + ", id"
	if scan.backward {
		order = scan.order.column + " DESC, id DESC"
	}
	return "SELECT id, version FROM plans WHERE " + where.String() + " ORDER BY " + order + " LIMIT " + strconv.Itoa(scan.limit)
}

func (scan planScan) compare(a, b *models.PlanRecord) int {
	if scan.backward {
		a, b = b, a
	}
	return cmp.Or(cmp.Compare(scan.order.key(a), scan.order.key(b)), cmp.Compare(a.ID, b.ID))
}

// findPlans runs a statement that selects id and version, and returns those plans as they were at that moment.
func (s *Store) findPlans(ctx context.Context, statement string, args []any) ([]*models.PlanRecord, error) {
	for {
		keys, err := s.findKeys(ctx, statement, args)
		if err != nil {
			return nil, err
		}
		if plans, ok, err := s.plansAt(ctx, keys); ok || err != nil {
			return plans, err
		}
	}
}

// findKeys scans by hand: this is the hottest loop of the server, and GORM's reflection would double it.
func (s *Store) findKeys(ctx context.Context, statement string, args []any) ([]planKey, error) {
	rows, err := s.reads.WithContext(ctx).Raw(statement, args...).Rows()
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()
	keys := make([]planKey, 0, DefaultPageSize+1)
	var key planKey
	for rows.Next() {
		if err := rows.Scan(&key.id, &key.version); err != nil {
			return nil, err
		}
		keys = append(keys, key)
	}
	return keys, rows.Err()
}
