package api

import (
	"flag"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/tidwall/gjson"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

var worldLists = []string{"public", "agents", "kiosks"}

// world is a server and its model, to which the same things happen.
type world struct {
	desk
	t         *testing.T
	dice      *rand.Rand
	audiences map[string]kit.Client
	// providersNames and rangeAmounts are by plan ID, as the server first showed them.
	providersNames map[string]string
	rangeAmounts   map[string][]string

	plans          []modelPlan
	model          modelSettings
	made           []modelChangeset
	promotionsMade int
	// steps tells what was done, for a failure, and counts how often each kind of thing was.
	steps  []string
	counts map[string]int
}

// modelChangeset holds the settings that a changeset changed, as they were before and after it.
type modelChangeset struct {
	id            string
	before, after modelSettings
}

// The steps build on one another on one server, which rapid could not shrink. So only its flags are used:
// -rapid.seed chooses the steps, and -rapid.checks how many there are.
func TestRandomChangesetsSyncsAndUndosAgreeWithANaiveModel(t *testing.T) {
	number := func(name string) uint64 {
		value, err := strconv.ParseUint(flag.Lookup(name).Value.String(), 10, 64)
		kit.Must(t, err)
		return value
	}
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		w := newWorld(t, db, number("rapid.seed"))
		for range number("rapid.checks") {
			oneOf(w.dice, w.applySome, w.applySome, w.applySome, w.applySome, w.applyAndUndo, w.applyAndUndo, w.undoAnEarlierOne, w.undoAnEarlierOne, w.sync, w.sync, w.wait)()
			if w.expectTheModelsAnswers(); t.Failed() {
				t.Fatalf("after these steps:\n%s", strings.Join(w.steps, "\n"))
			}
		}
		t.Log(w.counts)
		for _, kind := range []string{"applied", "held for its warnings", "undone at once", "undone later", "a conflict", "synced", "waited"} {
			kit.Equal(t, "some step was "+kind, w.counts[kind] > 0, true)
		}
	})
}

func newWorld(t *testing.T, db *kit.Database, seed uint64) *world {
	topUpOf := func(operator, code string, face, highest int, cost string) modelPlan {
		return modelPlan{id: topUp + code, operator: "operator:oneclickdz:" + operator, provider: algerian, face: face, highest: highest, statedCost: cost}
	}
	billOf := func(biller, code string, face int) modelPlan {
		return modelPlan{id: "plan:digiledge:" + biller + ":" + code, operator: "operator:digiledge:" + biller, provider: indian, face: face}
	}
	w := &world{
		t: t, dice: rand.New(rand.NewPCG(seed, 0)), model: modelSettings{}, counts: map[string]int{},
		providersNames: map[string]string{}, rangeAmounts: map[string][]string{},
		plans: []modelPlan{
			topUpOf("Mobilis", "A", 1000, 0, "0.96"), topUpOf("Mobilis", "RANGE", 100, 2000, "0.97"), topUpOf("Mobilis", "GOES", 200, 0, "0.98"),
			topUpOf("Djezzy", "B", 50, 0, "0.9925"), topUpOf("GMobilis", "GROS", 500, 0, ""), topUpOf("GMobilis", "WIDE", 10, 5000, ""),
			billOf("X", "1", 1000), billOf("X", "2", 10), billOf("X", "GOES", 299), billOf("Y", "1", 199),
		},
	}
	w.db = db
	w.Server, w.vendors = kit.StartWithVendors(t, db, kit.Setup{})
	w.listPlans()
	w.agents, _ = w.NewPriceList(t, "agents", "Agents")
	kiosks, _ := w.NewPriceList(t, "kiosks", "Kiosks")
	w.audiences = map[string]kit.Client{"public": w.Client, "agents": w.agents, "kiosks": kiosks}
	for _, plan := range w.AllPlans(t, nil, pricedFields) {
		id := plan.Get("id").String()
		if w.providersNames[id] = plan.Get("name").String(); plan.Get("maxAmount").Exists() {
			w.rangeAmounts[id] = slices.Collect(maps.Keys(shownPrices(plan)))
		}
	}
	return w
}

func (w *world) note(kind string, details ...any) {
	w.counts[kind]++
	w.steps = append(w.steps, kind+" "+kit.JSON(details))
}

func (w *world) expectTheModelsAnswers() {
	w.t.Helper()
	for _, difference := range w.differences() {
		w.t.Error(difference)
	}
}

// listPlans has the vendors list the model's plans, and syncs them.
func (w *world) listPlans() {
	rows := map[string][]object{}
	for _, plan := range w.plans {
		code, operator := plan.id[strings.LastIndex(plan.id, ":")+1:], plan.operator[strings.LastIndex(plan.operator, ":")+1:]
		scope, row := kit.TopUps, kit.Fixed(code, plan.face)
		if plan.highest > 0 {
			row = kit.Dynamic(code, plan.face, plan.highest)
		}
		row = withoutEmpty(kit.With(row, object{"operator": operator, "cost": plan.statedCost}))
		if plan.provider == indian {
			scope, row = operator, kit.BillerPlan(operator, code, plan.face)
		}
		if !plan.isWithdrawn {
			rows[scope] = append(rows[scope], row)
		}
	}
	for _, scope := range slices.Sorted(maps.Keys(rows)) {
		w.vendors.List(scope, rows[scope]...)
	}
	for _, provider := range []models.ProviderCode{models.OneClickDz, models.Digiledge} {
		expectRun(w.t, w.Sync(w.t, provider), `{"status": "SUCCEEDED"}`)
	}
}

// sync changes one plan, which is too little to be held.
func (w *world) sync() {
	plan := &w.plans[w.dice.IntN(len(w.plans))]
	switch {
	case strings.HasSuffix(plan.id, "GOES"):
		plan.isWithdrawn = !plan.isWithdrawn
	case plan.statedCost != "" && (plan.highest > 0 || w.dice.IntN(2) == 0):
		plan.statedCost = oneOf(w.dice, "0.95", "0.96", "0.9925", "1", "1.02")
	case plan.highest == 0:
		plan.face ^= 1 // back and forth, so that fixed prices are suspended and come back
	}
	w.note("synced", plan.id, plan.face, plan.statedCost, plan.isWithdrawn)
	w.listPlans()
}

// wait lets promotions start and end.
func (w *world) wait() {
	w.note("waited")
	w.Clock.Advance(time.Hour)
	const due = "SELECT id FROM promotions WHERE stage = 'coming' AND starts_at <= ? OR stage = 'running' AND ends_at <= ?"
	now := w.Clock.Now().UnixMicro()
	kit.Eventually(w.t, "the pages have caught up after:\n"+strings.Join(w.steps, "\n"), func() bool {
		return len(w.db.Column(w.t, due, now, now)) == 0 && len(w.differences()) == 0
	})
}

// commitAsPreviewed makes the changes in the model, and has the server preview and then make them.
// It returns false if they change nothing.
func (w *world) commitAsPreviewed(changes modelSettings, preview gjson.Result, commit func(accept []string) gjson.Result) bool {
	if preview.Get("errors.#").Int() > 0 {
		w.t.Errorf("the preview gave %s", preview.Raw)
		return false
	}
	w.expectTheModelsAnswers() // as they were, since a preview changes nothing
	warnings := append([]string{}, kit.Strings(preview.Get("warnings.#.code"))...)
	if len(warnings) > 0 && w.dice.IntN(3) == 0 {
		w.note("held for its warnings")
		expectRefusal(w.t, commit(warnings[1:]), "NEEDS_CONFIRMATION")
		w.expectTheModelsAnswers()
	}

	earlier, changeset := maps.Clone(w.model), modelChangeset{before: modelSettings{}, after: modelSettings{}}
	for key, value := range changes {
		if value != w.model[key] {
			changeset.before[key], changeset.after[key], w.model[key] = w.model[key], value, value
		}
	}
	maps.DeleteFunc(w.model, func(_ settingKey, value any) bool { return value == nil })

	payload := commit(warnings)
	const outcome = "[affected,changes,warnings,errors]"
	kit.Equal(w.t, "the commit, against its preview", payload.Get(outcome).Value(), preview.Get(outcome).Value())
	w.expectMoves(payload, earlier, w.model)
	changeset.id = payload.Get("changeset.id").String()
	kit.Equal(w.t, "there is a changeset", changeset.id != "", len(changeset.after) > 0)
	if changeset.id != "" {
		w.made = append(w.made, changeset)
	}
	return changeset.id != ""
}

func (w *world) applySome() { w.applyEdits() }

func (w *world) applyEdits() (hasChanged bool) {
	var edits []object
	changes := modelSettings{}
	for range 1 + w.dice.IntN(5) {
		edit := w.drawEdit()
		if !slices.ContainsFunc(slices.Collect(maps.Keys(edit.sets)), func(key settingKey) bool { _, isTaken := changes[key]; return isTaken }) {
			edits = append(edits, edit.input)
			maps.Copy(changes, edit.sets)
		}
	}
	w.note("applied", edits)
	input := kit.With(editing(edits...), object{"basedOn": w.checkpoint(w.t)})
	return w.commitAsPreviewed(changes, w.preview(w.t, input), func(accept []string) gjson.Result {
		return w.apply(w.t, kit.With(input, object{"accept": accept}))
	})
}

func (w *world) undoChangeset(changeset modelChangeset) {
	w.commitAsPreviewed(changeset.before, w.previewUndo(w.t, changeset.id), func(accept []string) gjson.Result { return w.undo(w.t, changeset.id, accept...) })
}

func (w *world) applyAndUndo() {
	publicAnswers := func() (answers []any) {
		for _, list := range worldLists {
			answers = append(answers, shopWindow(w.t, w.audiences[list]))
		}
		return answers
	}
	before := publicAnswers()
	if w.applyEdits() {
		w.note("undone at once")
		w.undoChangeset(w.made[len(w.made)-1])
		kit.Equal(w.t, "public answers after the undo", publicAnswers(), before)
	}
}

// undoAnEarlierOne may choose an undo, or a changeset that was undone already.
func (w *world) undoAnEarlierOne() {
	if len(w.made) == 0 {
		return
	}
	at := len(w.made) - 1 - w.dice.IntN(min(len(w.made), 12))
	changeset := w.made[at]
	differsNow, wasEditedSince := false, false
	for key, value := range changeset.after {
		differsNow = differsNow || w.model[key] != value
		for _, later := range w.made[at+1:] {
			_, edits := later.after[key]
			wasEditedSince = wasEditedSince || edits
		}
	}
	// If a setting was edited and is now as the changeset left it, the server may take that either way.
	if differsNow || wasEditedSince && w.previewUndo(w.t, changeset.id).Get("errors.#").Int() > 0 {
		w.note("a conflict", changeset.id)
		expectRefusal(w.t, w.undo(w.t, changeset.id, everyWarning...), "CONFLICT")
		return
	}
	w.note("undone later", changeset.id)
	w.undoChangeset(changeset)
}
