package store

import (
	"slices"

	"plangraph/internal/pricing"
	"plangraph/models"
)

// reviseChunk is how many plans a change holds in memory at a time.
const reviseChunk = 500

// edit is what a change wants of one plan. The zero edit only brings it in line with the rules and flags.
type edit struct {
	id string
	// listing is the provider's latest word, which also ends a withdrawal.
	listing  *models.Listing
	withdraw bool
	// announce puts the plan into the feed because something shown with it changed.
	announce bool
}

// revision is one plan before and after an edit. before is nil for a new plan.
type revision struct {
	before, after *models.PlanRecord
	// isRelisted says that the provider's word on a known plan changed.
	isRelisted bool
}

// revise is the only way in which plans are written. Syncs, rules and flags all come through it,
// so a row always holds the price and the visibility that follow from the three.
func (c *change) revise(edits []edit, observe func(revision)) error {
	for chunk := range slices.Chunk(edits, reviseChunk) {
		if err := c.reviseChunk(chunk, observe); err != nil {
			return err
		}
	}
	return nil
}

// reviseWhere applies one edit to all the plans that match.
func (c *change) reviseWhere(where conditions, template edit, observe func(revision)) error {
	for after := ""; ; {
		var ids []string
		next := where.with("id > ?", after)
		err := c.tx.Model(&planRow{}).Where(next.String(), next.args...).Order("id").Limit(20*reviseChunk).Pluck("id", &ids).Error
		if err != nil || len(ids) == 0 {
			return err
		}
		if err := c.revise(editsOf(ids, template), observe); err != nil {
			return err
		}
		after = ids[len(ids)-1]
	}
}

func editsOf(ids []string, template edit) []edit {
	return mapSlice(ids, func(id string) edit {
		template.id = id
		return template
	})
}

func (c *change) reviseChunk(edits []edit, observe func(revision)) error {
	drafts, err := c.draft(edits)
	if err != nil {
		return err
	}
	inputs, err := c.inputsFor(drafts)
	if err != nil {
		return err
	}
	var writes planWrites
	for _, d := range drafts {
		plan := pricing.Apply(*d.listing, inputs.rules.For(d.listing))
		plan.IsHidden, plan.IsWithdrawn, plan.UpdatedAt = inputs.hides(d.listing), d.withdraw, c.now
		isNews := d.before == nil || d.announce || !looksAlike(d.before, plan)
		if !isNews {
			plan.UpdatedAt = d.before.UpdatedAt
		}
		row, err := newPlanRow(plan, inputs.operators[plan.OperatorID])
		if err != nil {
			return err
		}
		if row.Version, row.Revision = d.row.Version, d.row.Revision; row != d.row {
			c.lastVersion++
			row.Version = c.lastVersion
			wasPublic := d.before != nil && d.row.isPublic()
			if wasPublic != row.isPublic() || isNews && row.isPublic() {
				row.Revision = c.revision
			}
			c.isDirty = c.isDirty || d.before == nil || row.Hidden != d.row.Hidden || isNews && !row.Hidden
			writes.add(d.row, row)
		}
		if observe != nil {
			isRelisted := d.before != nil && (row.Listing != d.row.Listing || d.row.Withdrawn && !row.Withdrawn)
			observe(revision{before: d.before, after: plan, isRelisted: isRelisted})
		}
	}
	return c.write(writes)
}

// draft is an edit joined with the stored plan, which fills in whatever the edit leaves alone.
type draft struct {
	edit
	row    planRow
	before *models.PlanRecord
}

func (c *change) draft(edits []edit) ([]draft, error) {
	var rows []planRow
	if err := c.tx.Where("id IN ?", mapSlice(edits, func(e edit) string { return e.id })).Find(&rows).Error; err != nil {
		return nil, err
	}
	stored := make(map[string]*planRow, len(rows))
	for i := range rows {
		stored[rows[i].ID] = &rows[i]
	}
	drafts, rules := make([]draft, len(edits)), ruleDecoder{}
	for i, e := range edits {
		d := draft{edit: e}
		if row := stored[e.id]; row != nil {
			before, err := row.record(rules)
			if err != nil {
				return nil, err
			}
			d.row, d.before = *row, before
			if e.listing == nil {
				d.listing, d.withdraw = &before.Listing, e.withdraw || before.IsWithdrawn
			}
		}
		drafts[i] = d
	}
	return drafts, nil
}

// planInputs is all that shapes a row besides its listing.
type planInputs struct {
	rules     pricing.Rules
	hidden    map[string]bool
	operators map[string]operatorRow
}

func (c *change) inputsFor(drafts []draft) (inputs planInputs, err error) {
	var plans, parents []string
	for _, d := range drafts {
		plans = append(plans, d.id)
		parents = append(parents, d.listing.OperatorID, models.ProviderID(d.listing.Provider))
	}
	slices.Sort(parents)
	parents = slices.Compact(parents)
	targets := slices.Concat(plans, parents)

	if inputs.rules, err = rulesOf(c.tx, targets); err != nil {
		return inputs, err
	}
	if inputs.hidden, err = hiddenAmong(c.tx, targets); err != nil {
		return inputs, err
	}
	inputs.operators, err = operatorRows(c.tx, parents)
	return inputs, err
}

func (in planInputs) hides(l *models.Listing) bool {
	return in.hidden[l.ID] || in.hidden[l.OperatorID] || in.hidden[models.ProviderID(l.Provider)]
}

// looksAlike compares what the public sees, so that neither updatedAt nor the feed tells of a change of cost.
func looksAlike(a, b *models.PlanRecord) bool {
	return a.IsWithdrawn == b.IsWithdrawn && pricing.SamePrices(a, b) &&
		!slices.ContainsFunc(a.ChangedFields(&b.Listing), models.IsPublicField)
}
