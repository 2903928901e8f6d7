package store

import (
	"context"

	"gorm.io/gorm"

	"plangraph/internal/database"
	"plangraph/models"
)

type operatorRow struct {
	ID         string
	Provider   models.ProviderCode
	ProviderID string
	Code       string
	Name       string
	Country    string
	Wholesale  bool
}

func (operatorRow) TableName() string { return "operators" }

// findOperators adds the flags that hide them to the operators that the query selects.
func findOperators(query *gorm.DB, into map[string]*models.Operator) error {
	var rows []struct {
		Row                    operatorRow `gorm:"embedded"`
		Hidden, ProviderHidden bool
	}
	err := query.Table("operators").Select(`operators.*,
		EXISTS (SELECT 1 FROM hidden_targets WHERE target_id = operators.id) AS hidden,
		EXISTS (SELECT 1 FROM hidden_targets WHERE target_id = operators.provider_id) AS provider_hidden`).Find(&rows).Error
	for _, o := range rows {
		into[o.Row.ID] = &models.Operator{
			ID: o.Row.ID, Provider: o.Row.Provider, Code: o.Row.Code, Name: o.Row.Name, Country: o.Row.Country,
			IsWholesale: o.Row.Wholesale, IsHidden: o.Hidden, IsProviderHidden: o.ProviderHidden,
		}
	}
	return database.Failure(err, "read operators")
}

// EveryOperator returns all operators, hidden or not, by ID.
func (r Reader) EveryOperator() (map[string]*models.Operator, error) {
	operators := map[string]*models.Operator{}
	if err := findOperators(r.db, operators); err != nil {
		return nil, err
	}
	return operators, r.addTexts(operators)
}

// Operators returns the operators that exist, hidden or not, by ID. They have no texts.
func (r Reader) Operators(ids []string) (map[string]*models.Operator, error) {
	operators := make(map[string]*models.Operator, len(ids))
	return operators, database.InChunks(ids, func(chunk []string) error { return findOperators(r.db.Where("id IN ?", chunk), operators) })
}

// Operators is [Reader.Operators] with the texts, on the connections for lookups.
func (s *Store) Operators(ctx context.Context, ids []string) (map[string]*models.Operator, error) {
	r := s.Lookups(ctx)
	operators, err := r.Operators(ids)
	if err != nil || len(operators) == 0 {
		return nil, err
	}
	return operators, r.addTexts(operators)
}

// addTexts reads one range of the table, as that is quicker than naming thousands of operators.
func (r Reader) addTexts(operators map[string]*models.Operator) error {
	found := map[string]*models.Texts{}
	err := r.readTexts(hasPrefix("target_id", "operator:"), found)
	for id, operator := range operators {
		operator.Texts = found[id]
	}
	return database.Failure(err, "read the operators' texts")
}

// SaveOperator adds or replaces one.
func (tx *Tx) SaveOperator(o models.Operator) error {
	tx.isDirty = true
	row := operatorRow{ID: o.ID, Provider: o.Provider, ProviderID: models.ProviderID(o.Provider), Code: o.Code, Name: o.Name, Country: o.Country, Wholesale: o.IsWholesale}
	return database.Failure(tx.db.Clauses(database.Overwrite).Create(&row).Error, "save %s", o.ID)
}

// spellings maps the ID of each biller that was respelled to the one that it had first.
var spellings = database.Table{Name: "spellings", Key: []string{"operator_id"}, Others: []string{"first_id"}}

// FirstSpelling is the biller's own ID unless it was respelled.
func (r Reader) FirstSpelling(operatorID string) (string, error) {
	var first []string
	err := r.db.Table(spellings.Name).Where("operator_id = ?", operatorID).Pluck("first_id", &first).Error
	return append(first, operatorID)[0], database.Failure(err, "read the first spelling of %s", operatorID)
}

// SaveSpelling notes a biller's first spelling.
func (tx *Tx) SaveSpelling(operatorID, firstID string) error {
	return tx.insert(spellings, []any{operatorID, firstID})
}
