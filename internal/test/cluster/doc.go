// Package cluster tests plangraph with servers that the tests start on loopback: MariaDB with TLS, with limits and
// with a failover, Galera, MySQL, and HAProxy and nginx with the files in examples/deploy. `make cluster-test` runs it.
package cluster
