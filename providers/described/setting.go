package described

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"plangraph/providers/internal/wire"
)

// shortestSecret keeps a value such as 1 or IN from being blotted out of every message.
const shortestSecret = 4

var (
	// placeholder matches all that begins like one, so that a slip is a fault and is not sent.
	placeholder = regexp.MustCompile(`\$\{([^}]*)(\}?)`)
	settingName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)
	keyName     = regexp.MustCompile(`(key|token|secret|password|passwd|pwd|signature|authorization|cookie|credentials?)$|^x?(auth|pass|pin|sig)$`)
)

// template is a text of the file with its settings put in.
type template struct {
	value string
	// shown has ${NAME} in the place of each setting's value.
	shown string
	// settings names all that the text asks for. isSet says whether any has a value.
	settings []string
	isSet    bool
}

// expand works on the parsed value, so a setting can hold any character without becoming YAML.
func (d *decoder) expand(n *node) template {
	if n == nil || n.kind == nullNode {
		return template{}
	}
	if n.kind == listNode || n.kind == mapNode {
		d.refuse(n, "want one value")
		return template{}
	}
	var t template
	done := 0
	for _, at := range placeholder.FindAllStringSubmatchIndex(n.text, -1) {
		literal, rest := n.text[done:at[0]], n.text[at[1]:]
		t.value, t.shown, done = t.value+literal, t.shown+literal, at[1]
		name, fallback, hasFallback := strings.Cut(n.text[at[2]:at[3]], ":-")
		if at[4] == at[5] || !settingName.MatchString(name) {
			d.refuse(n, "write a setting as ${NAME} or ${NAME:-default}")
			continue
		}
		t.settings = append(t.settings, name)
		switch value, err := d.env.Setting(name); {
		case err != nil:
			d.refuse(n, "%v", err)
		case value != "":
			if strings.HasPrefix(n.path, "source.") {
				d.keepSecret(value)
			}
			if n.key == "url" {
				value = withinURL(t.value, value, rest)
			}
			t.value, t.shown, t.isSet = t.value+value, t.shown+"${"+name+"}", true
		case hasFallback:
			t.value, t.shown = t.value+fallback, t.shown+fallback
		default:
			d.refuse(n, "${%s} is not set; set %[1]s or %[1]s_FILE, in the environment or .env", name)
		}
	}
	t.value, t.shown = t.value+n.text[done:], t.shown+n.text[done:]
	return t
}

// withinURL fits a setting's value between two parts of a URL.
func withinURL(before, value, after string) string {
	switch {
	case strings.Contains(before, "?"):
		return url.QueryEscape(value)
	case strings.HasPrefix(after, "/"):
		return strings.TrimRight(value, "/")
	default:
		return value
	}
}

func (d *decoder) keepSecret(value string) {
	if len(value) >= shortestSecret && !slices.Contains(d.secrets, value) {
		d.secrets = append(d.secrets, value)
	}
}

// credential is expand for a value that is sent to the provider, and so may be a key.
func (d *decoder) credential(n *node) template {
	t := d.expand(n)
	if n == nil {
		return t
	}
	if t.isSet {
		d.credentialSettings = append(d.credentialSettings, t.settings...)
	} else if n.kind != plainNode || len(t.value) >= shortestSecret && t.value != "true" && t.value != "false" {
		d.warnOfKey(n, n.key, t.value)
	}
	return t
}

// warnOfKey is for a value that no setting gave.
func (d *decoder) warnOfKey(n *node, name, value string) {
	if value == "" || !keyName.MatchString(wire.Fold(name)) {
		return
	}
	d.keepSecret(value)
	d.warnings = append(d.warnings, fault{n.line, n.path + `: a key is written into this file; put it into a setting, and write "${NAME}" here`})
}
