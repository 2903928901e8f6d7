package httpapi

import (
	"context"
	"net/http"
	"strconv"
	"strings"
	"time"

	"plangraph/internal/access"
	"plangraph/internal/admin"
	"plangraph/internal/engine"
	"plangraph/internal/mirror"
	"plangraph/models"
)

// priceListHeader lets an admin choose a price list. From anyone else it is ignored, so it cannot tell which lists exist.
// In an answer, it shows the holder of a key that no proxy dropped the key on its way.
const priceListHeader = "Plangraph-Price-List"

var (
	errRevoked     = models.Errorf(models.CodeUnauthenticated, "this key or its price list is gone")
	errAccessEnded = models.Errorf(models.CodeUnauthenticated, "this key or session has ended")
)

// caller is who sent a request. The zero value is the public.
type caller struct {
	// pass is set for an admin: a staff member, or the holder of an admin token.
	pass *access.Pass
	// priceList is a list's code, or empty for the public's prices.
	priceList string
	// keyHash is set for the holder of a price list key.
	keyHash string
}

func (c caller) isAdmin() bool { return c.pass != nil }

// identify refuses a wrong token or key. Serving the public's view instead would hide the mistake, and quote the wrong prices.
func (s *Server) identify(ctx context.Context, authorization, chosenList string) (caller, *refusal) {
	if authorization == "" || isForAProxy(authorization) {
		if session := access.PassOf(ctx); session != nil {
			return s.adminOn(ctx, session, chosenList)
		}
		return caller{}, nil
	}
	secret := bearerToken(authorization)
	switch pass, err := s.door.Open(ctx, secret); {
	case err != nil:
		return caller{}, &refusal{http.StatusServiceUnavailable, err}
	case pass != nil:
		return s.adminOn(ctx, pass, chosenList)
	case strings.HasPrefix(secret, admin.KeyPrefix):
		key, err := s.Mirror.Key(ctx, secret)
		if err != nil {
			return caller{}, &refusal{http.StatusServiceUnavailable, err}
		}
		if key != nil {
			return caller{priceList: key.PriceList, keyHash: admin.KeyHash(secret)}, nil
		}
	}
	return caller{}, &refusal{http.StatusUnauthorized, errWrongToken}
}

// adminOn is an admin who may have chosen a price list.
func (s *Server) adminOn(ctx context.Context, pass *access.Pass, chosenList string) (caller, *refusal) {
	c := caller{pass: pass, priceList: strings.TrimSpace(chosenList)}
	if c.priceList == "" {
		return c, nil
	}
	list, err := s.Mirror.FindPriceList(ctx, c.priceList)
	switch {
	case err != nil:
		return caller{}, &refusal{http.StatusServiceUnavailable, err}
	case list == nil:
		return caller{}, badRequest(http.StatusBadRequest, "%s: no price list has the code %.40q", priceListHeader, c.priceList)
	default:
		return c, nil
	}
}

func (c caller) forEngine(takesDeferred bool) engine.Caller {
	return engine.Caller{Pass: c.pass, PriceList: c.priceList, TakesDeferred: takesDeferred}
}

// isValidIn reports whether the caller's key and price list still exist.
func (c caller) isValidIn(state *mirror.State) bool {
	return (c.keyHash == "" || state.Keys[c.keyHash] != nil) && (c.priceList == "" || state.PriceLists[c.priceList] != nil)
}

// renew checks the caller of an open connection again. Their role may have changed.
func (s *Server) renew(ctx context.Context, c caller) (_ caller, err error) {
	if !c.isValidIn(s.Mirror.Latest()) {
		return c, errRevoked
	}
	if !c.isAdmin() {
		return c, nil
	}
	c.pass, err = s.door.Renew(ctx, c.pass)
	if c.pass == nil && err == nil {
		return c, errAccessEnded
	}
	return c, err
}

// onRevoked calls end once the caller's key, session or price list is gone, unless ctx ends first. It may call it twice.
func (s *Server) onRevoked(ctx context.Context, c caller, end func()) {
	if c.isAdmin() && c.pass.CanBeRevoked() {
		go s.door.Watch(ctx, c.pass, end)
	}
	if c.priceList != "" {
		go s.Mirror.When(ctx, func(state *mirror.State) bool { return !c.isValidIn(state) }, end)
	}
}

// sharedFor is how long a CDN may answer for the server.
const sharedFor = 10 * time.Second

// Header values are shared between responses, and never changed.
var (
	noStore        = []string{"no-store"}
	privateNoStore = []string{"private, no-store"}
	privateAsk     = []string{"private, max-age=0"}
)

// cacheControl says who may keep an answer to this caller. Browsers ask every time, which the ETag makes cheap.
// A CDN may answer the public for a few seconds, but not beyond the next start or end of a promotion.
func (s *Server) cacheControl(c caller, hasETag bool) []string {
	switch {
	case c.keyHash != "" && hasETag:
		return privateAsk
	case c.keyHash != "":
		return privateNoStore
	case hasETag:
		seconds := s.Mirror.UntilPromotionChanges(models.PublicPriceList, sharedFor) / time.Second
		return []string{"public, max-age=0, s-maxage=" + strconv.Itoa(int(seconds))}
	default:
		return noStore
	}
}
