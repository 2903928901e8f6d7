package app

import (
	"plangraph/internal/config"
	"plangraph/providers"
	"plangraph/providers/described"
	"plangraph/providers/digiledge"
	"plangraph/providers/oneclickdz"
	"plangraph/providers/pinelabs"
)

// Providers returns a client for each provider that the settings turn on.
func Providers(settings config.Config, limits providers.Limits) []providers.Provider {
	var all []providers.Provider
	if c := settings.OneClickDz; c != nil {
		all = append(all, oneclickdz.New(oneclickdz.Config{BaseURL: c.BaseURL, APIKey: c.APIKey, Limits: limits}))
	}
	if c := settings.Digiledge; c != nil {
		all = append(all, digiledge.New(digiledge.Config{
			BaseURL: c.BaseURL, AuthHeaderName: c.AuthHeaderName, AuthHeaderValue: c.AuthHeaderValue,
			Billers: c.Billers, Categories: c.Categories, Circles: c.Circles, Limits: limits,
		}))
	}
	if c := settings.PineLabs; c != nil {
		all = append(all, pinelabs.New(pinelabs.Config{BaseURL: c.BaseURL, ClientID: c.ClientID, ClientSecret: c.ClientSecret, Limits: limits}))
	}
	for _, file := range settings.ProviderFiles {
		all = append(all, described.New(file, limits))
	}
	return all
}
