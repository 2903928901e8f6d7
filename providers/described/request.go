package described

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"plangraph/providers/internal/upstream"
	"plangraph/providers/internal/wire"
)

// argument is what each or paging adds to a request.
type argument struct {
	name  string
	value any
	shown string
}

// list is one of the source's lists: a value for each parameter of each.
type list []argument

// lists yields every combination of values. Without each, that is one empty list.
func (s *source) lists() iter.Seq[list] {
	all := []list{nil}
	for _, c := range s.each {
		var longer []list
		for _, start := range all {
			for i, value := range c.values {
				longer = append(longer, append(slices.Clip(start), argument{c.name, value, c.shown[i]}))
			}
		}
		all = longer
	}
	return slices.Values(all)
}

// values are those of jq's variables.
func (l list) values() []any {
	values := make([]any, len(l))
	for i, a := range l {
		values[i] = a.value
	}
	return values
}

func (l list) wrap(err error) error {
	for _, a := range slices.Backward(l) {
		err = fmt.Errorf("%s %s: %w", a.name, a.shown, err)
	}
	return err
}

// request puts each argument where the URL has {name}, or else into the body if there is one, or else into the query.
func (e endpoint) request(arguments []argument) (upstream.Request, error) {
	address, query, body := e.address, slices.Clone(e.query), maps.Clone(e.body)
	var shownInBody []string
	for _, a := range arguments {
		text, _ := identifier(a.value)
		switch mark := "{" + a.name + "}"; {
		case strings.Contains(address.value, mark):
			address.value, address.shown = strings.ReplaceAll(address.value, mark, url.PathEscape(text)), strings.ReplaceAll(address.shown, mark, a.shown)
		case body != nil:
			body[a.name], shownInBody = a.value, append(shownInBody, a.name+"="+a.shown)
		default:
			query = slices.DeleteFunc(query, func(p parameter) bool { return p.name == a.name })
			query = append(query, parameter{a.name, template{value: text, shown: a.shown}})
		}
	}

	request := upstream.Request{Path: address.value, Query: url.Values{}, Sign: e.sign}
	var shownInQuery []string
	for _, p := range query {
		request.Query.Add(p.name, p.value)
		shownInQuery = append(shownInQuery, p.name+"="+p.shown)
	}
	request.Shown = strings.TrimSuffix(address.shown+"?"+strings.Join(shownInQuery, "&"), "?")
	if shownInBody != nil {
		request.Shown += " with " + strings.Join(shownInBody, ", ")
	}
	if body == nil {
		return request, nil
	}
	var err error
	request.Body, err = json.Marshal(body)
	return request, err
}

func (e endpoint) sign(header http.Header) {
	for name, value := range e.headers {
		header.Set(name, value)
	}
}

// send asks for one reply of the list, with a token if the source has one.
func (f *fetch) send(ctx context.Context, arguments []argument, read upstream.Reader) error {
	e := f.file.source.endpoint
	request, err := e.request(arguments)
	if err != nil {
		return err
	}
	if f.tokens == nil {
		return f.api.Send(ctx, request, read)
	}
	return f.tokens.Use(ctx, func(token string) error {
		f.token, request.Token = token, token
		request.Sign = func(header http.Header) {
			e.sign(header)
			header.Set("Authorization", "Bearer "+token)
		}
		return f.api.Send(ctx, request, read)
	})
}

// requestToken's errors hold nothing that a program made of the reply, all of which is secret.
func (p *Provider) requestToken(ctx context.Context, login *upstream.Client) (*upstream.Token, error) {
	t := p.file.source.token
	request, err := t.request(nil)
	if err != nil {
		return nil, err
	}
	if t.isForm {
		t.sendAsForm(&request)
	}
	var reply any
	err = login.Send(ctx, request, func(status int, _ http.Header, body []byte) (_ *upstream.Fault, err error) {
		reply, err = decodeJSON(body)
		return usualFault(status, reply), err
	})
	if errors.Is(err, upstream.ErrBadRequest) {
		return nil, fmt.Errorf("%w; check %s", err, p.file.credentialsOrigin())
	}
	if err != nil {
		return nil, err
	}

	value, err := t.value.first(ctx, reply, nil)
	if errors.Is(err, errRunaway) {
		return nil, err
	}
	token, _ := value.(string)
	if token = strings.TrimSpace(token); token == "" {
		return nil, fmt.Errorf("source.token.value finds no text in the reply, whose keys are: %s", login.WithoutSecrets(keysOf(reply), ""))
	}
	// A lifetime that cannot be read does no harm, since a token that is turned down is renewed.
	stated, _ := t.expiresIn.first(ctx, reply, nil)
	seconds, _ := scalar(stated)
	lifetime, err := time.ParseDuration(seconds + "s")
	if err != nil || lifetime <= 0 {
		lifetime = upstream.AssumedLifetime
	}
	return upstream.NewToken(token, lifetime), nil
}

func (t *tokenSource) sendAsForm(request *upstream.Request) {
	form := url.Values{}
	for name, value := range t.body {
		text, _ := scalar(value)
		form.Set(name, text)
	}
	request.Body = append([]byte{}, form.Encode()...) // not nil, or an empty form would be a GET
	request.Sign = func(header http.Header) {
		t.sign(header)
		header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
}

// usualFault finds the words of a reply whose status says that it failed, under the keys that most APIs use.
func usualFault(status int, reply any) *upstream.Fault {
	if status/100 == 2 {
		return nil
	}
	return faultIn(reply)
}

func faultIn(reply any) *upstream.Fault {
	object, _ := reply.(map[string]any)
	if inner, isNested := object["error"].(map[string]any); isNested {
		object = inner
	}
	firstOf := func(keys ...string) (found wire.Loose) {
		for _, key := range keys {
			text, _ := scalar(object[key])
			found = cmp.Or(found, wire.Loose(text))
		}
		return found
	}
	return &upstream.Fault{Code: firstOf("errorCode", "code"), Message: firstOf("message", "error_description", "detail", "error")}
}

// Some suppliers block an address that keeps trying a bad key, so a failure that reads like one is not repeated.
var refusalWords = regexp.MustCompile(`(?i)unauthori[sz]ed|(invalid|bad|wrong|expired)[ _](api[ _]?|access[ _])?(key|token|credentials)|(key|token)[ _](is |has )?(invalid|expired)`)

// statedFault is for a value of the failure program. It is nil for null, false and empty text.
func statedFault(value any) *upstream.Fault {
	if isBlank(value) || value == false {
		return nil
	}
	fault := faultIn(value)
	if text, isScalar := scalar(value); isScalar && value != true {
		fault.Message = wire.Loose(text)
	}
	if refusalWords.MatchString(string(fault.Code + " " + fault.Message)) {
		fault.Means = http.StatusUnauthorized
	}
	return fault
}
