package access

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"strconv"
	"strings"
	"time"

	"plangraph/internal/admin"
	"plangraph/internal/background"
	"plangraph/internal/database"
	"plangraph/internal/message"
	"plangraph/internal/store"
	"plangraph/models"
)

const (
	// SessionLength is how long a sign-in lasts.
	SessionLength = 12 * time.Hour
	// recheckEvery is how often an open stream's pass is checked.
	recheckEvery = time.Second
	// lookupTimeout gives up on a connection that hangs.
	lookupTimeout = 10 * time.Second
)

var errUnavailable = models.Errorf(models.CodeUnavailable, "the database is unreachable, so keys and sessions cannot be checked; try again")

// Door checks secrets. It asks the database each time, and not the mirror, which can be seconds behind while it reads a
// large change. So what one replica revokes is at once revoked on all. For a wrong secret, its methods give a nil pass.
type Door struct {
	store  *store.Store
	tokens []string
}

// NewDoor takes the admin tokens.
func NewDoor(s *store.Store, tokens []string) *Door { return &Door{store: s, tokens: tokens} }

// Open checks an admin token or a staff key. Only the second needs the database.
func (d *Door) Open(ctx context.Context, secret string) (*Pass, error) {
	hash := admin.KeyHash(secret)
	if pass := d.tokenPass(secret, hash, ""); pass != nil || !strings.HasPrefix(secret, admin.StaffKeyPrefix) {
		return pass, nil
	}
	return d.lookUp(ctx, func(rows store.Reader) (*Pass, error) { return staffPass(rows, secret, hash) })
}

// SignIn starts a session with a pass that Open gave, and returns the session's secret.
func (d *Door) SignIn(ctx context.Context, pass *Pass) (string, error) {
	secret, salt := rand.Text(), ""
	if pass.isToken {
		salt = secret // a person may have chosen the token, so its bare hash would let a reader of the database guess it
	}
	if !d.store.IsReachable() {
		return "", errUnavailable
	}
	return secret, d.addSession(ctx, session{
		Hash: admin.KeyHash(secret), OpenedWith: admin.KeyHash(salt + pass.secret), EndsAt: d.store.Now().Add(SessionLength).UnixMicro(),
	})
}

// Resume checks a session's secret, and that the token or key which started the session still holds.
func (d *Door) Resume(ctx context.Context, secret string) (*Pass, error) {
	return d.lookUp(ctx, func(rows store.Reader) (*Pass, error) {
		session, err := d.findSession(rows, admin.KeyHash(secret))
		if session == nil {
			return nil, err
		}
		pass := d.tokenPass(secret, session.OpenedWith, secret)
		if pass == nil {
			pass, err = staffPass(rows, secret, session.OpenedWith)
		}
		if pass != nil {
			pass.EndsAt = database.Time(session.EndsAt)
		}
		return pass, err
	})
}

// SignOut ends the session that has a secret, if any does.
func (d *Door) SignOut(ctx context.Context, secret string) error {
	if !d.store.IsReachable() {
		return errUnavailable
	}
	return d.deleteSession(ctx, admin.KeyHash(secret))
}

// Renew checks a pass's secret again. The new pass has the member's present role.
func (d *Door) Renew(ctx context.Context, pass *Pass) (*Pass, error) {
	if pass.isSession() {
		return d.Resume(ctx, pass.secret)
	}
	return d.Open(ctx, pass.secret)
}

// Watch calls end once a pass is revoked, unless ctx ends first. An outage revokes nothing.
func (d *Door) Watch(ctx context.Context, pass *Pass, end func()) {
	for background.Pause(ctx, recheckEvery) {
		if renewed, err := d.Renew(ctx, pass); renewed == nil && err == nil {
			end()
			return
		}
	}
}

// HasAnyKey reports whether there is an admin token or a staff member, and so whether anybody can sign in.
func (d *Door) HasAnyKey(ctx context.Context) (bool, error) {
	if len(d.tokens) > 0 {
		return true, nil
	}
	staff, err := d.store.Rows(ctx).Staff()
	return len(staff) > 0, err
}

func (d *Door) lookUp(ctx context.Context, find func(store.Reader) (*Pass, error)) (*Pass, error) {
	if !d.store.IsReachable() {
		return nil, errUnavailable
	}
	ctx, cancel := context.WithTimeout(ctx, lookupTimeout)
	defer cancel()
	defer d.store.OnOutage(cancel)()
	pass, err := find(d.store.Lookups(ctx))
	if err != nil && ctx.Err() != nil {
		return nil, errUnavailable
	}
	return pass, err
}

// tokenPass finds the admin token that has a hash when it follows a salt.
// Hashes are compared, so that the time taken tells nothing of a token's length either.
func (d *Door) tokenPass(secret, hash, salt string) *Pass {
	for i, token := range d.tokens {
		if subtle.ConstantTimeCompare([]byte(admin.KeyHash(salt+token)), []byte(hash)) == 1 {
			name := admin.Token(i + 1)
			member := models.StaffMember{ID: "token:" + strconv.Itoa(i+1), Name: name.String(), TranslatableName: &name, Role: models.RoleOwner}
			return &Pass{Member: member, author: name, secret: secret, isToken: true}
		}
	}
	return nil
}

func staffPass(rows store.Reader, secret, keyHash string) (*Pass, error) {
	member, err := rows.MemberWithKey(keyHash)
	if member == nil {
		return nil, err
	}
	return &Pass{Member: *member, author: message.Verbatim(member.Name), secret: secret}, nil
}
