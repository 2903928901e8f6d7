package store

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"plangraph/internal/database"
	"plangraph/internal/pricing"
	"plangraph/internal/revise"
	"plangraph/models"
)

// The tables of the reseller's settings. A rule and a commission are JSON. The default text has the empty locale.
var (
	rules       = database.Table{Name: "price_rules", Key: []string{"target_id", "price_list"}, Others: []string{"rule"}}
	commissions = database.Table{Name: "commissions", Key: []string{"target_id"}, Others: []string{"commission"}}
	flags       = database.Table{Name: "hidden_targets", Key: []string{"target_id"}}
	texts       = database.Table{Name: "texts", Key: []string{"target_id", "locale"}, Others: []string{"name", "description"}}

	tableOf = map[revise.Kind]database.Table{
		revise.Rule: rules, revise.Commission: commissions, revise.Promotion: promotions, revise.Flag: flags, revise.Text: texts,
	}
)

// Settings returns at least those of some plans, operators and providers. It reads no promotions.
func (r Reader) Settings(targets []string) (*revise.Settings, error) {
	settings := revise.NewSettings()
	targets = slices.Compact(slices.Sorted(slices.Values(targets)))
	for chunk := range slices.Chunk(targets, 2*database.IDsPerQuery) {
		if err := r.readSettings(rowsAbout(chunk), settings); err != nil {
			return nil, database.Failure(err, "read the settings of %d targets", len(targets))
		}
	}
	return settings, nil
}

// rowsAbout takes sorted IDs.
func rowsAbout(targets []string) clause.Expr {
	others := slices.DeleteFunc(slices.Clone(targets), func(id string) bool { return strings.HasPrefix(id, "plan:") })
	count := len(targets) - len(others)
	if count < manyPlans {
		return gorm.Expr("target_id IN ?", targets)
	}
	first, _ := slices.BinarySearch(targets, "plan:")
	return gorm.Expr("target_id BETWEEN ? AND ? OR target_id IN ?", targets[first], targets[first+count-1], others)
}

// PriceSettings returns all rules and commissions.
func (r Reader) PriceSettings() (*revise.Settings, error) {
	settings := revise.NewSettings()
	return settings, database.Failure(r.readPriceSettings(gorm.Expr("1 = 1"), settings), "read the rules and commissions")
}

func (r Reader) readPriceSettings(where clause.Expr, into *revise.Settings) error {
	foundRules, err := decodeColumn[models.PriceRule](r.db.Table(rules.Name).Where(where), "rule")
	if err != nil {
		return err
	}
	for _, rule := range foundRules {
		into.Rules[pricing.RuleKey{PriceList: rule.PriceListCode(), TargetID: rule.TargetID}] = rule
	}
	foundCommissions, err := decodeColumn[models.Commission](r.db.Table(commissions.Name).Where(where), "commission")
	if err != nil {
		return err
	}
	for _, commission := range foundCommissions {
		into.Commissions[commission.TargetID] = commission
	}
	return nil
}

func (r Reader) readSettings(where clause.Expr, into *revise.Settings) error {
	var hidden []string
	if err := r.db.Table(flags.Name).Where(where).Pluck("target_id", &hidden).Error; err != nil {
		return err
	}
	for _, id := range hidden {
		into.Hidden[id] = true
	}
	if err := r.readTexts(where, into.Texts); err != nil {
		return err
	}
	return r.readPriceSettings(where, into)
}

func (r Reader) readTexts(where clause.Expr, into map[string]*models.Texts) error {
	var rows []struct {
		TargetID string
		models.Text
	}
	err := r.db.Table(texts.Name).Where(where).Order("target_id, locale").Find(&rows).Error
	for _, row := range rows {
		into[row.TargetID] = &models.Texts{ByLocale: append(into[row.TargetID].All(), row.Text)}
	}
	return err
}

// settingRows is what some changes write and delete.
type settingRows struct {
	saved map[revise.Kind][]any
	// deleted holds IDs by the rest of their key.
	deleted map[revise.Key][]string
}

func (rows *settingRows) add(c revise.Change, now time.Time) {
	if rows.saved == nil {
		rows.saved, rows.deleted = map[revise.Kind][]any{}, map[revise.Key][]string{}
	}
	if group := (revise.Key{Kind: c.Kind, Within: c.Within}); c.After.IsSet() {
		rows.saved[c.Kind] = appendSetting(rows.saved[c.Kind], c, now)
	} else {
		rows.deleted[group] = append(rows.deleted[group], c.ID)
	}
}

func (tx *Tx) writeSettings(rows settingRows) error {
	tx.isDirty = tx.isDirty || rows.saved != nil
	for group, ids := range rows.deleted {
		if err := tx.deleteRows(tableOf[group.Kind], ids, group.Within); err != nil {
			return err
		}
	}
	for kind, values := range rows.saved {
		if err := tx.insert(tableOf[kind], values); err != nil {
			return err
		}
	}
	return nil
}

// SaveSettings writes or deletes the rows of some settings. The caller revises their plans.
func (tx *Tx) SaveSettings(changes []revise.Change) error {
	return database.InChunks(changes, func(chunk []revise.Change) error {
		var rows settingRows
		for _, c := range chunk {
			rows.add(c, tx.Now)
		}
		return tx.writeSettings(rows)
	})
}

func appendSetting(values []any, c revise.Change, now time.Time) []any {
	key, v := c.Key, c.After
	switch key.Kind {
	case revise.Rule:
		return append(values, key.ID, key.Within, encode(v.Rule))
	case revise.Commission:
		return append(values, key.ID, encode(v.Commission))
	case revise.Promotion:
		return appendPromotion(values, revise.Staged{Promotion: v.Promotion, Stage: cmp.Or(c.Stage, revise.StagedAt(v.Promotion, now).Stage)})
	case revise.Flag:
		return append(values, key.ID)
	default:
		return append(values, key.ID, key.Within, string(v.Text.Name), string(v.Text.Description))
	}
}
