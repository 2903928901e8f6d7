package admin

import (
	"context"
	"crypto/rand"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/runes"
	"golang.org/x/text/unicode/norm"

	"plangraph/internal/history"
	"plangraph/internal/message"
	"plangraph/internal/pricing"
	"plangraph/internal/store"
	"plangraph/models"
)

// StaffKeyPrefix begins the secret of every staff member's key.
const StaffKeyPrefix = "pgs_"

// maxStaff lets the staff be listed without pages.
const maxStaff = 500

// AddStaffMember adds a member with a new key. Its secret is in the payload, and nowhere else.
func (a *Admin) AddStaffMember(ctx context.Context, name string, role models.Role) (payload *models.StaffPayload, err error) {
	member := &models.StaffMember{ID: newID("staff"), Name: trim(name), Role: role}
	secret := StaffKeyPrefix + rand.Text()
	err = a.store.Change(ctx, func(tx *store.Tx) error {
		staff, err := tx.Staff()
		payload = &models.StaffPayload{Errors: checkNewMember(member, staff)}
		if err != nil || len(payload.Errors) > 0 {
			return err
		}
		payload.Member, payload.Secret = member, models.OptionalText(secret)
		if err := recordAccess(ctx, tx, history.OfMember(nil, member)); err != nil {
			return err
		}
		return tx.AddMember(member, KeyHash(secret))
	})
	return payload, err
}

func checkNewMember(member *models.StaffMember, staff []*models.StaffMember) []*models.UserError {
	for _, other := range staff {
		if strings.EqualFold(asSeen(other.Name), asSeen(member.Name)) {
			return refusal(models.InvalidValue, "name", message.New("staff.nameTaken").Text("name", other.Name))
		}
	}
	if len(staff) >= maxStaff {
		return refusal(models.InvalidValue, "name", message.New("staff.tooMany").Number("most", maxStaff))
	}
	return pricing.CheckName("name", member.Name)
}

// asSeen leaves out of a name what its reader cannot see, so that no two authors look the same.
func asSeen(name string) string {
	visible := runes.Remove(runes.In(unicode.Cf)).String(norm.NFKC.String(name))
	return strings.Join(strings.Fields(visible), " ")
}

// SetStaffRole records nothing if the member has that role already.
func (a *Admin) SetStaffRole(ctx context.Context, id string, role models.Role) (*models.StaffPayload, error) {
	return a.changeMember(ctx, id, func(tx *store.Tx, payload *models.StaffPayload) error {
		before := *payload.Member
		if before.Role == role {
			return nil
		}
		payload.Member.Role = role
		if err := recordAccess(ctx, tx, history.OfMember(&before, payload.Member)); err != nil {
			return err
		}
		return tx.SetMemberRole(id, role)
	})
}

// ReplaceStaffKey gives a member a new key, whose secret is in the payload.
func (a *Admin) ReplaceStaffKey(ctx context.Context, id string) (*models.StaffPayload, error) {
	secret := StaffKeyPrefix + rand.Text()
	return a.changeMember(ctx, id, func(tx *store.Tx, payload *models.StaffPayload) error {
		payload.Secret = models.OptionalText(secret)
		if err := recordAccess(ctx, tx, history.OfMemberKey(payload.Member)); err != nil {
			return err
		}
		return tx.SetMemberKey(id, KeyHash(secret))
	})
}

// RemoveStaffMember deletes a member. Their changesets hold their name, and so keep it.
func (a *Admin) RemoveStaffMember(ctx context.Context, id string) (*models.StaffPayload, error) {
	return a.changeMember(ctx, id, func(tx *store.Tx, payload *models.StaffPayload) error {
		if err := recordAccess(ctx, tx, history.OfMember(payload.Member, nil)); err != nil {
			return err
		}
		return tx.DeleteMember(id)
	})
}

// changeMember calls change with a payload that holds the member, unless no member has the ID.
func (a *Admin) changeMember(ctx context.Context, id string, change func(*store.Tx, *models.StaffPayload) error) (payload *models.StaffPayload, err error) {
	err = a.store.Change(ctx, func(tx *store.Tx) error {
		staff, err := tx.Staff()
		i := slices.IndexFunc(staff, func(member *models.StaffMember) bool { return member.ID == id })
		if err != nil || i < 0 {
			payload = &models.StaffPayload{Errors: refusal(models.NotFound, "id", message.New("staff.noSuchMember"))}
			return err
		}
		payload = &models.StaffPayload{Member: staff[i]}
		return change(tx, payload)
	})
	return payload, err
}
