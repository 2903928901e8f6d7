package api

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/tidwall/gjson"
	"github.com/vektah/gqlparser/v2/ast"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

const meQuery = `{ me { name role } }`

type member struct{ id, key string }

func (m member) on(c kit.Client) kit.Client { return c.With("Authorization", "Bearer "+m.key) }

func changeStaff(t *testing.T, c kit.Client, call string, args ...any) gjson.Result {
	t.Helper()
	return c.Data(t, `mutation { done: `+fmt.Sprintf(call, args...)+` { member { id name role } secret errors { code field } } }`, nil).Get("done")
}

func addMember(t *testing.T, s *kit.Server, name string, role models.Role) member {
	t.Helper()
	added := changeStaff(t, s.Admin(), `addStaffMember(name: %q, role: %s)`, name, role)
	kit.EqualJSON(t, added.Get("errors"), `[]`)
	return member{added.Get("member.id").String(), added.Get("secret").String()}
}

// anyValue writes a valid value of an input type, with only what is required.
func anyValue(of *ast.Type) string {
	switch definition := schema().Types[of.Name()]; {
	case of.Elem != nil:
		return "[]"
	case definition.Kind == ast.Enum:
		return definition.EnumValues[0].Name
	case definition.Kind == ast.InputObject:
		var fields []string
		for _, field := range definition.Fields {
			if field.Type.NonNull {
				fields = append(fields, field.Name+": "+anyValue(field.Type))
			}
		}
		return "{" + strings.Join(fields, ", ") + "}"
	default:
		return map[string]string{"Int": "1", "Boolean": "true", "Decimal": "1", "DateTime": `"2030-01-01"`, "ID": `"x"`, "String": `"x"`}[of.Name()]
	}
}

func anyCallOf(field *ast.FieldDefinition) string {
	call := field.Name
	var arguments []string
	for _, argument := range field.Arguments {
		if argument.Type.NonNull {
			arguments = append(arguments, argument.Name+": "+anyValue(argument.Type))
		}
	}
	if len(arguments) > 0 {
		call += "(" + strings.Join(arguments, ", ") + ")"
	}
	if schema().Types[field.Type.Name()].IsCompositeType() {
		call += " { __typename }"
	}
	return "{ " + call + " }"
}

func TestEachRoleMayCallExactlyItsFields(t *testing.T) {
	t.Parallel()
	s := kit.Start(t, kit.SQLite(t), kit.Setup{})
	ownersOnly := []string{"staff", "addStaffMember", "setStaffRole", "replaceStaffKey", "removeStaffMember", "deletePriceList"}
	for _, role := range []models.Role{models.RoleViewer, models.RoleManager, models.RoleOwner} {
		m := addMember(t, s, string(role), role)
		socket, console := s.Connect(t, object{"Authorization": "Bearer " + m.key}), under(s.Client, "/admin").With("Cookie", signIn(t, s.Client, m.key))
		checkpoint := s.Admin().Data(t, `{ checkpoint }`, nil).Raw
		for operation, root := range map[string]*ast.Definition{"query": schema().Query, "mutation": schema().Mutation} {
			for _, field := range ownFields(root) {
				isForbidden := role != models.RoleOwner && slices.Contains(ownersOnly, field.Name) || role == models.RoleViewer && operation == "mutation"
				query := operation + anyCallOf(field)
				for way, reply := range map[string]kit.Reply{
					"key": m.on(s.Client).Post(t, query, nil), "session": console.Post(t, query, nil), "websocket": socket.Run(t, query, nil),
				} {
					what := fmt.Sprintf("%s by the %s of a %s: %s", query, way, role, reply.Body)
					kit.Equal(t, what+" is forbidden", reply.Code() == "FORBIDDEN", isForbidden)
					kit.Equal(t, what+" is a valid call", slices.Contains([]string{"", "FORBIDDEN", "BAD_USER_INPUT"}, reply.Code()), true)
				}
			}
		}
		if role == models.RoleViewer {
			kit.Equal(t, "the checkpoint after a viewer's calls", s.Admin().Data(t, `{ checkpoint }`, nil).Raw, checkpoint)
		}
	}
}

func TestAViewerReadsCostsSheetsAndMetricsButAppliesNoSheet(t *testing.T) {
	t.Parallel()
	s, vendors := kit.StartWithVendors(t, kit.SQLite(t), kit.Setup{})
	vendors.List(kit.TopUps, kit.Fixed("F", 1000))
	s.Sync(t, models.OneClickDz)
	viewer, manager := addMember(t, s, "Accountant", models.RoleViewer), addMember(t, s, "Karim", models.RoleManager)
	const sheet, costs = "target,fixed_price\nplan:oneclickdz:F,1010\n", `{ plan(id: "plan:oneclickdz:F") { breakdown { cost { amount } } } }`

	kit.Equal(t, "costs", viewer.on(s.Client).Data(t, costs, nil).Raw, s.Admin().Data(t, costs, nil).Raw)
	kit.Equal(t, "metrics", viewer.on(s.Client).Do(t, http.MethodGet, "/metrics", "").Status, http.StatusOK)
	apply := "/admin/sheets/apply?fingerprint=" + sendSheet(t, s, "preview", sheet).Get("fingerprint").String()
	for _, c := range []kit.Client{viewer.on(s.Client), s.With("Cookie", signIn(t, s.Client, viewer.key))} {
		kit.Equal(t, "export", c.Do(t, http.MethodGet, "/admin/sheets/export?format=csv", "").Status, http.StatusOK)
		kit.Equal(t, "preview", c.Do(t, http.MethodPost, "/admin/sheets/preview", sheet).Status, http.StatusOK)
		kit.Equal(t, "apply", c.Do(t, http.MethodPost, apply, sheet).Status, http.StatusForbidden)
	}
	kit.Equal(t, "the price", s.Price(t, "plan:oneclickdz:F"), "1000.00")
	kit.Equal(t, "a manager's apply", manager.on(s.Client).Do(t, http.MethodPost, apply, sheet).Status, http.StatusOK)
	kit.Equal(t, "its author", s.Admin().Data(t, `{ changesets(first: 1) { nodes { author } } }`, nil).Get("changesets.nodes.0.author").String(), "Karim")
}

func TestTheHistoryKeepsWhoDidWhatAndNoSecretIsKept(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s := kit.Start(t, db, kit.Setup{})
		kit.EqualJSON(t, s.Admin().Data(t, `{ me { name role } staff { id } }`, nil), `{"me": {"name": "admin token 1", "role": "OWNER"}, "staff": []}`)
		amina, karim := addMember(t, s, " أمينة ", models.RoleOwner), addMember(t, s, "Karim O'Neil", models.RoleViewer)
		kit.EqualJSON(t, amina.on(s.Client).Data(t, `{ me { name } staff { name role } }`, nil),
			`{"me": {"name": "أمينة"}, "staff": [{"name": "أمينة", "role": "OWNER"}, {"name": "Karim O'Neil", "role": "VIEWER"}]}`)

		for _, name := range []string{"Karim O'Neil\u200b", "", " \u200b", "a\nb", strings.Repeat("é", 101), "karim\u00a0 o'neil"} {
			refused := s.Admin().Data(t, `mutation ($name: String!) { addStaffMember(name: $name, role: VIEWER) { secret errors { code field } } }`, object{"name": name})
			kit.EqualJSON(t, refused.Get("addStaffMember"), `{"secret": null, "errors": [{"code": "INVALID_VALUE", "field": "name"}]}`)
		}
		for _, id := range []string{"", "token:1", strings.ToUpper(karim.id)} {
			kit.EqualJSON(t, changeStaff(t, s.Admin(), `replaceStaffKey(id: %q)`, id), `{"member": null, "secret": null, "errors": [{"code": "NOT_FOUND", "field": "id"}]}`)
		}

		for range 2 { // the second changes nothing
			amina.on(s.Client).Data(t, `mutation ($id: ID!, $role: Role!) { setStaffRole(id: $id, role: $role) { errors { code } } }`, object{"id": karim.id, "role": "manager"})
		}
		newKey := changeStaff(t, amina.on(s.Client), `replaceStaffKey(id: %q)`, karim.id).Get("secret").String()
		cookie := signIn(t, s.Client, newKey)
		changeStaff(t, amina.on(s.Client), `removeStaffMember(id: %q)`, amina.id)

		var story []string
		for _, entry := range s.Admin().Data(t, `{ history(filter: {causes: [ACCESS]}) { nodes { field before after changeset { author canUndo } } } }`, nil).Get("history.nodes").Array() {
			before, after := gjson.Parse(entry.Get("before").String()), gjson.Parse(entry.Get("after").String())
			story = append(story, fmt.Sprintf("%s: %s %s>%s", entry.Get("changeset.author"), entry.Get("field"), before.Get("role"), after.Get("role")))
			kit.Equal(t, "it can be undone", entry.Get("changeset.canUndo").Bool(), false)
		}
		kit.Equal(t, "the history", story, []string{
			"أمينة: staffMember OWNER>", "أمينة: staffKey >MANAGER", "أمينة: staffMember VIEWER>MANAGER",
			"admin token 1: staffMember >VIEWER", "admin token 1: staffMember >OWNER",
		})

		kept := s.Log.String() + strings.Join(db.Column(t, `SELECT key_hash FROM staff UNION ALL SELECT hash FROM sessions
			UNION ALL SELECT opened_with FROM sessions UNION ALL SELECT value_after FROM history`), " ")
		_, session, _ := strings.Cut(cookie, "=")
		for _, secret := range []string{amina.key, karim.key, newKey, session} {
			kit.Equal(t, "a secret is stored or logged", strings.Contains(kept, secret), false)
		}
	})
}

func TestStaffSignInWhereThereIsNoAdminToken(t *testing.T) {
	t.Parallel()
	db := kit.SQLite(t)
	owner := addMember(t, kit.Start(t, db, kit.Setup{}), "Amina", models.RoleOwner)
	s := kit.Start(t, db, kit.Setup{Env: []string{"PLANGRAPH_ADMIN_TOKEN="}})
	kit.Equal(t, "state", s.Do(t, http.MethodGet, "/admin/session", "").Body, "SIGNED_OUT\n")
	kit.Equal(t, "the console", consoleStatus(t, s.Client, signIn(t, s.Client, owner.key)), http.StatusOK)
}
