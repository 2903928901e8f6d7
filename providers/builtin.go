package providers

import "plangraph/models"

// Profiled is a [Provider] that says what it is called and what it charges in. One that is not built in must.
type Profiled interface {
	Provider
	Profile() models.ProviderProfile
}

// BuiltIn returns the profiles of the providers whose clients are written in Go. Every database has them.
func BuiltIn() []models.ProviderProfile {
	return []models.ProviderProfile{
		{Code: models.OneClickDz, Name: "OneClickDz", Currency: "DZD"},
		{Code: models.Digiledge, Name: "Digiledge BBPS", Currency: "INR"},
		{Code: models.PineLabs, Name: "Pine Labs"},
	}
}

// Profiles returns those of the built-in providers, and then of the others among some.
func Profiles(some []Provider) []models.ProviderProfile {
	profiles := BuiltIn()
	for _, provider := range some {
		if profiled, ok := provider.(Profiled); ok {
			profiles = append(profiles, profiled.Profile())
		}
	}
	return profiles
}
