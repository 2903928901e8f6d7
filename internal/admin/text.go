package admin

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/language"

	"plangraph/internal/message"
	"plangraph/internal/revise"
	"plangraph/models"
)

// maxLocales bounds the texts of one target, all of which are read with it.
const maxLocales = 50

const (
	maxLocaleBytes           = 32
	maxNameCharacters        = 200
	maxDescriptionCharacters = 2000
)

// checkText returns the input as it is to be stored: trimmed, and with the usual spelling of its locale.
func checkText(input models.TextInput) (checked models.TextInput, refusals []*models.UserError) {
	refuse := func(field string, why message.Message) {
		refusals = append(refusals, message.Refuse(models.InvalidValue, field, why))
	}
	checked = models.TextInput{Target: input.Target, Name: trim(input.Name), Description: trim(input.Description)}

	switch kind, _, _ := models.ParseID(input.Target); {
	case kind == models.ProviderNode:
		refuse("target", message.New("text.notForProviders"))
	case kind == models.OperatorNode && checked.Description != "":
		refuse("description", message.New("text.noDescription"))
	}
	if locale := strings.TrimSpace(input.Locale); locale != "" {
		tag, err := language.Raw.Parse(locale)
		if checked.Locale = tag.String(); err != nil || tag.IsRoot() || len(checked.Locale) > maxLocaleBytes {
			refuse("locale", message.New("text.badLocale").Number("most", maxLocaleBytes))
		}
	}
	if !isPlainText(checked.Name, maxNameCharacters, "") {
		refuse("name", message.New("text.badName").Number("most", maxNameCharacters))
	}
	if !isPlainText(checked.Description, maxDescriptionCharacters, "\r\n\t") {
		refuse("description", message.New("text.badDescription").Number("most", maxDescriptionCharacters))
	}
	return checked, refusals
}

// checkRoomForText takes an input that has passed checkText.
func (d *draft) checkRoomForText(key revise.Key, input models.TextInput) (value revise.Value, refusals []*models.UserError) {
	if refusals = d.checkTarget(key.ID); refusals != nil || input.Name == "" && input.Description == "" {
		return value, refusals
	}
	if !d.settings.Get(key).IsSet() && len(d.settings.Texts[key.ID].All()) >= maxLocales {
		return value, refusal(models.InvalidValue, "locale", message.New("text.tooManyLocales").Number("most", maxLocales))
	}
	value.Text = &models.Text{Locale: models.OptionalText(input.Locale), Name: models.OptionalText(input.Name), Description: models.OptionalText(input.Description)}
	return value, nil
}

// trim also empties a text of which nothing would show, such as a lone zero-width space.
func trim(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsSpace(r) && !unicode.Is(unicode.Cf, r) }) {
		return ""
	}
	return strings.TrimSpace(text)
}

func isPlainText(text string, maxCharacters int, allowedControls string) bool {
	return utf8.ValidString(text) && utf8.RuneCountInString(text) <= maxCharacters &&
		!strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && !strings.ContainsRune(allowedControls, r) })
}
