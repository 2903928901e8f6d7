package store

import (
	"database/sql"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/tidwall/gjson"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"plangraph/internal/database"
	"plangraph/internal/revise"
	"plangraph/models"
)

// listingRow is what a supplier says of a plan, and whether it is shown.
type listingRow struct {
	ID, OperatorID string
	Version        int64
	// Hidden follows from the flags of the plan, its operator and its provider.
	Hidden, Withdrawn bool
	// Listing is a [models.Listing] as JSON.
	Listing string
	// Texts is a copy, as JSON, of the plan's rows in texts, so that a plan is still one read. It is empty for none.
	Texts string
}

var listings = database.Table{Name: "listings", Key: []string{"id"}, Others: []string{"revision", "version", "operator_id", "hidden", "withdrawn", "listing", "own_texts"}}

func (r *listingRow) decode(listing *models.Listing, texts **models.Texts) (err error) {
	if *texts, err = decode[models.Texts](r.Texts); err == nil && listing != nil {
		err = json.Unmarshal([]byte(r.Listing), listing)
		listing.ID = r.ID
	}
	if err != nil {
		return database.Failure(err, "decode plan %q", r.ID)
	}
	return nil
}

// plan takes the row's listing from the caller, if that has it already.
func (r *listingRow) plan(known *models.Listing) (*revise.Plan, error) {
	plan := &revise.Plan{Listing: known, IsHidden: r.Hidden, IsWithdrawn: r.Withdrawn}
	if known != nil {
		return plan, r.decode(nil, &plan.Texts)
	}
	plan.Listing = &models.Listing{}
	return plan, r.decode(plan.Listing, &plan.Texts)
}

func (r Reader) eachListing(where clause.Expr, visit func(*listingRow) error) error {
	err := eachRow(r.db.Table(listings.Name).Select("id, operator_id, hidden, withdrawn, listing, own_texts").Where(where), func(rows *sql.Rows) error {
		var row listingRow
		if err := rows.Scan(&row.ID, &row.OperatorID, &row.Hidden, &row.Withdrawn, &row.Listing, &row.Texts); err != nil {
			return err
		}
		return visit(&row)
	})
	return database.Failure(err, "read listings")
}

// plansOfScope selects by a column of plan IDs. The empty scope stands for all the provider's plans.
func plansOfScope(column string, provider models.ProviderCode, scope string) clause.Expr {
	return hasPrefix(column, models.PlanID(provider, scope, ""))
}

// ScopePlans returns, by ID, the plans of a scope that are not withdrawn, and those withdrawn ones that were fetched again.
// A plan that was fetched as it is stored gets the fetched listing: most syncs repeat most listings, and encoding is far cheaper than decoding.
func (r Reader) ScopePlans(provider models.ProviderCode, scope string, fetched map[string]*models.Listing) (map[string]*revise.Plan, error) {
	plans := map[string]*revise.Plan{}
	return plans, r.eachListing(plansOfScope("id", provider, scope), func(row *listingRow) (err error) {
		switch listing := fetched[row.ID]; {
		case listing != nil && encode(listing) == row.Listing:
			plans[row.ID], err = row.plan(listing)
		case listing != nil || !row.Withdrawn:
			plans[row.ID], err = row.plan(nil)
		}
		return err
	})
}

// StoresAlike reports whether two listings make the same row.
func StoresAlike(a, b *models.Listing) bool { return a == b || encode(a) == encode(b) }

// somePlanIDs gives a condition on a column of plan IDs, which selects at least some sorted ones. If they are most of those from
// their first to their last, as in a change to a whole provider, it is that range: a database reads it several times faster than a list.
func (r Reader) somePlanIDs(ids []string) (where func(column string) clause.Expr, err error) {
	first, last, most := ids[0], ids[len(ids)-1], len(ids)*3/2
	count := most
	if len(ids) >= manyPlans && slices.IsSorted(ids) {
		err = r.db.Raw("SELECT COUNT(*) FROM (SELECT 1 FROM listings WHERE id BETWEEN ? AND ? LIMIT ?) in_range", first, last, most).Scan(&count).Error
	}
	return func(column string) clause.Expr {
		if count < most {
			return gorm.Expr(column+" BETWEEN ? AND ?", first, last)
		}
		return gorm.Expr(column+" IN ?", ids)
	}, database.Failure(err, "count the plans in a range")
}

// Outlines returns, by ID, the kind and the face value of some plans, and perhaps of their neighbours. The IDs must be sorted.
// A sheet can name very many, so the rest of each listing is not decoded, and plans that agree in those two share one outline.
func (r Reader) Outlines(ids []string) (map[string]*models.Listing, error) {
	outlines, shared := make(map[string]*models.Listing, len(ids)), map[string]*models.Listing{}
	return outlines, database.InChunks(ids, func(chunk []string) error {
		where, err := r.somePlanIDs(chunk)
		if err != nil {
			return err
		}
		return r.eachListing(where("id"), func(row *listingRow) (err error) {
			kind, faceValue := gjson.Get(row.Listing, "kind").Str, gjson.Get(row.Listing, "faceValue").Raw
			if shared[kind+faceValue] == nil {
				outline := &models.Listing{Kind: models.PlanKind(strings.Clone(kind))}
				outline.FaceValue, err = decode[models.Money](faceValue)
				shared[kind+faceValue] = outline
			}
			outlines[row.ID] = shared[kind+faceValue]
			return err
		})
	})
}

// PlanIDs lists the plans that some operators and providers have. It may repeat one. A plan among the targets is given back, stored or not.
func (r Reader) PlanIDs(targets []string, withWithdrawn bool) (all []string, err error) {
	pluck := func(where clause.Expr) error {
		query := r.db.Table(listings.Name).Select("id").Where(where)
		if !withWithdrawn {
			query = query.Where("withdrawn = 0")
		}
		return eachRow(query, func(rows *sql.Rows) error {
			all = append(all, "")
			return rows.Scan(&all[len(all)-1])
		})
	}
	var operators []string
	for _, id := range targets {
		switch kind, provider, _ := models.ParseID(id); {
		case kind == models.ProviderNode && err == nil:
			err = pluck(plansOfScope("id", provider, ""))
		case kind == models.OperatorNode:
			operators = append(operators, id)
		case kind == models.PlanNode:
			all = append(all, id)
		}
	}
	if err == nil {
		err = database.InChunks(operators, func(chunk []string) error { return pluck(gorm.Expr("operator_id IN ?", chunk)) })
	}
	return all, database.Failure(err, "find the plans of %d targets", len(targets))
}

// EveryPlanID returns them in order, withdrawn ones too.
func (r Reader) EveryPlanID() (ids []string, err error) {
	err = r.db.Table(listings.Name).Order("id").Pluck("id", &ids).Error
	return ids, database.Failure(err, "read the IDs of all plans")
}

// PlanIDsEndingIn compares in lower case. It may read every plan's ID.
func (r Reader) PlanIDsEndingIn(suffix string, limit int) (ids []string, err error) {
	pattern := "%" + strings.NewReplacer("!", "!!", "%", "!%", "_", "!_").Replace(suffix)
	// MySQL holds IDs as bytes, which have no lower case.
	err = r.db.Table(listings.Name).Where("LOWER(CAST(id AS CHAR)) LIKE ? ESCAPE '!'", pattern).Order("id").Limit(limit).Pluck("id", &ids).Error
	return ids, database.Failure(err, "look for a plan by its code")
}
