package admin

import (
	"context"
	"math"
	"slices"
	"strconv"

	"plangraph/internal/message"
	"plangraph/internal/paging"
	"plangraph/internal/revise"
	"plangraph/internal/store"
	"plangraph/models"
)

const (
	checkpointList = "checkpoint"
	// maxConflicts are named. A sheet can have very many, and each is one more read.
	maxConflicts = 100
)

// Checkpoint marks the changesets made so far.
func (a *Admin) Checkpoint(ctx context.Context) (string, error) {
	latest, _, err := a.store.Rows(ctx).ChangesetNumbers()
	return paging.Cursor{List: checkpointList, ID: strconv.FormatInt(latest, 10)}.String(), err
}

// readCheckpoint returns the number of the last changeset that the request has seen. It reports false if it found a fault.
func (d *draft) readCheckpoint(checkpoint string) (seen int64, isValid bool, err error) {
	cursor, _ := paging.ParseCursor("basedOn", checkpoint, checkpointList)
	if cursor == nil {
		d.refuse(NoEdit, message.Refuse(models.InvalidValue, "basedOn", message.New("changeset.badCheckpoint")))
		return 0, false, nil
	}
	seen, _ = strconv.ParseInt(cursor.ID, 10, 64)
	latest, pruned, err := d.rows.ChangesetNumbers()
	if err == nil && (seen < pruned || seen > latest) { // the second after a restore, or in another database
		d.refuse(NoEdit, message.Refuse(models.Conflict, "basedOn", message.New("changeset.lostCheckpoint")))
		return 0, false, nil
	}
	return seen, true, err
}

// findConflicts refuses each edit that replaces something which was edited after the request's checkpoint.
func (d *draft) findConflicts(parsed []parsedEdit, keys []revise.Key) error {
	if d.request.BasedOn == nil {
		return nil
	}
	seen, isValid, err := d.readCheckpoint(*d.request.BasedOn)
	if err != nil || !isValid {
		return err
	}
	isNamed := setOf(keys)
	editedBy := map[revise.Key]int64{}
	var guarded *revise.Key
	err = d.rows.EachReplaced(seen+1, math.MaxInt64, func(number, _ int64, replaced *store.Replaced) {
		if isNamed[replaced.Key] {
			editedBy[replaced.Key] = number
		} else if guarded == nil && slices.Contains(d.request.Guarded, replaced.Kind) {
			guarded, editedBy[replaced.Key] = &replaced.Key, number
		}
	})
	if err == nil && guarded != nil {
		return d.refuseConflict(NoEdit, "basedOn", *guarded, editedBy[*guarded])
	}
	for i := 0; i < len(parsed) && len(editedBy) > 0 && err == nil; i++ {
		own := keysOf(d.request.Edits[i], parsed[i].key)
		if at := slices.IndexFunc(own, func(key revise.Key) bool { return editedBy[key] != 0 }); at >= 0 {
			err = d.refuseConflict(i, "", own[at], editedBy[own[at]])
		}
	}
	return err
}

// refuseConflict says who edited a setting, and when.
func (d *draft) refuseConflict(edit int, field string, key revise.Key, number int64) error {
	if len(d.Faults) == maxConflicts {
		return nil
	}
	found, err := d.rows.Changesets(number)
	if err != nil {
		return err
	}
	why, other := message.New("changeset.lostCheckpoint"), (*models.Changeset)(nil)
	if len(found) > 0 { // or else it was left out of a restore
		other = found[0]
		author := other.TranslatableAuthor.(*message.Message)
		why = message.New("changeset.conflict").Part("what", describe(key)).Part("author", *author).Time("at", other.At)
	}
	conflict := message.Refuse(models.Conflict, field, why)
	conflict.Conflict = other
	d.refuse(edit, conflict)
	return nil
}

func describe(key revise.Key) message.Message {
	switch key.Kind {
	case revise.Rule:
		return message.New("changeset.rule").Text("target", key.ID).Text("list", key.Within)
	case revise.Commission:
		return message.New("changeset.commission").Text("target", key.ID)
	case revise.Promotion:
		return message.New("changeset.promotion").Text("id", key.ID)
	case revise.Flag:
		return message.New("changeset.flag").Text("target", key.ID)
	default:
		return message.New("changeset.text").Text("target", key.ID)
	}
}

func setOf[T comparable](members []T) map[T]bool {
	set := make(map[T]bool, len(members))
	for _, member := range members {
		set[member] = true
	}
	return set
}
