// Package apitest tests the whole server through HTTP, with a real database and providers on loopback.
package apitest
