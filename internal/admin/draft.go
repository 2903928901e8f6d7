package admin

import (
	"slices"
	"time"

	"plangraph/internal/pricing"
	"plangraph/internal/reprice"
	"plangraph/internal/revise"
	"plangraph/internal/store"
	"plangraph/models"
)

// draft is one attempt at a request: the changes that it has come to so far, and the outcome.
type draft struct {
	Outcome
	request Request
	rows    store.Reader
	// tx is nil in a preview.
	tx   *store.Tx
	now  time.Time
	pass *reprice.Pass
	// record is the changeset as it will be stored.
	record models.Changeset

	// settings are those that the edits name, as the edits so far leave them.
	settings *revise.Settings
	// targets holds, by ID, those of the edits' targets that exist.
	targets map[string]pricing.Target
	// places gives the index of each setting in Changes, and editOf that of the last edit of each change.
	places map[revise.Key]int
	editOf []int
}

func newDraft(request Request, rows store.Reader, tx *store.Tx, now time.Time) *draft {
	return &draft{request: request, rows: rows, tx: tx, now: now, record: models.Changeset{CanUndo: true}}
}

// readSettings reads those that some keys name, and makes room for their changes.
func (d *draft) readSettings(keys []revise.Key) (err error) {
	d.Changes, d.places = make([]revise.Change, 0, len(keys)), make(map[revise.Key]int, len(keys))
	ids := make([]string, len(keys))
	for i, key := range keys {
		ids[i] = key.ID
	}
	d.settings, err = d.rows.Settings(ids)
	if err != nil || !slices.ContainsFunc(keys, func(key revise.Key) bool { return key.Kind == revise.Promotion }) {
		return err
	}
	promotions, err := d.rows.EveryPromotion()
	for _, p := range promotions {
		d.settings.Promotions[p.ID] = p.Promotion
	}
	return err
}

// set gives a setting a value, on behalf of an edit.
func (d *draft) set(edit int, key revise.Key, value revise.Value) {
	place, isKnown := d.places[key]
	if !isKnown {
		place, d.places[key] = len(d.Changes), len(d.Changes)
		d.Changes, d.editOf = append(d.Changes, revise.Change{Key: key, Before: d.settings.Get(key)}), append(d.editOf, edit)
	}
	change := &d.Changes[place]
	change.After = value
	if change.IsIdle() {
		change.After = change.Before // with its old time, and its numbers as they were spelled
	}
	d.editOf[place] = edit
	d.settings.Set(key, change.After)
}

// dropIdle returns the changes that change something, and counts their edits unless the record has a count.
func (d *draft) dropIdle() []revise.Change {
	// set has made an idle change's two values the very same, which is quicker to test than [revise.Change.IsIdle].
	isIdle := func(change revise.Change) bool { return change.Before == change.After }
	edits := map[int]bool{}
	for i, change := range d.Changes {
		if !isIdle(change) {
			edits[d.editOf[i]] = true
		}
	}
	if d.record.EditCount == 0 {
		d.record.EditCount = len(edits)
	}
	if !slices.ContainsFunc(d.Changes, isIdle) {
		return d.Changes
	}
	return slices.DeleteFunc(slices.Clone(d.Changes), isIdle)
}

func (d *draft) refuse(edit int, refusals ...*models.UserError) {
	for _, refusal := range refusals {
		d.Faults = append(d.Faults, Fault{edit, refusal})
	}
}

func (d *draft) hasPriceList(code string) bool { return slices.Contains(d.pass.PriceLists, code) }

// findTargets looks up plans, operators and providers. A provider is a target even before its first sync.
func (d *draft) findTargets(ids []string) error {
	byKind := map[models.NodeKind][]string{}
	for _, id := range slices.Compact(slices.Sorted(slices.Values(ids))) {
		kind, _, _ := models.ParseID(id)
		byKind[kind] = append(byKind[kind], id)
	}
	providers, err := d.rows.Providers()
	if err != nil {
		return err
	}
	operators, err := d.rows.Operators(byKind[models.OperatorNode])
	if err != nil {
		return err
	}
	plans, err := d.rows.Outlines(byKind[models.PlanNode])
	d.targets = make(map[string]pricing.Target, len(ids))
	for _, id := range ids {
		_, code, _ := models.ParseID(id)
		if provider := providers[models.ProviderID(code)]; provider != nil && (id == provider.ID || operators[id] != nil || plans[id] != nil) {
			d.targets[id] = pricing.Target{Provider: provider, Plan: plans[id]}
		}
	}
	return err
}
