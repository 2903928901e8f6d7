package models

// OptionalText is a string that clients see as null when it is empty.
type OptionalText string
