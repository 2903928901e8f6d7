VERSION  ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
FUZZTIME ?= 30s
TARGETS  ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
DIST     ?= dist

# Nothing needs a C compiler, and with one setting all targets share their compiled packages.
export CGO_ENABLED ?= 0

GRAPHIQL := internal/graphiql
CLIENTS  := internal/test/clients

.PHONY: help run build dist test generate lint apidiff cluster-test clients fuzz bench graphiql

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-12s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

run: build ## Start the demo
	./plangraph serve --demo

build: graphiql ## Build ./plangraph
	go build -ldflags "-X main.version=$(VERSION)" -o plangraph .

dist: graphiql ## Write archives and Debian packages for TARGETS to dist/
	@packaging/dist "$(DIST)" "$(VERSION)" $(TARGETS)

test: ## Run the Go tests, also on MySQL if PLANGRAPH_TEST_MYSQL is set
	go test -timeout 20m ./...

generate: ## Write gqlgen's code from the schema
	go tool gqlgen generate

lint: ## Run golangci-lint v2
	PATH="$$PATH:$$(go env GOPATH)/bin" golangci-lint run

apidiff: ## Check that models and providers break no Go program written against a release
	.ci/apidiff

cluster-test: ## Test with MariaDB, Galera, HAProxy and nginx on loopback; .ci/install.sh names the packages
	go test -tags cluster -parallel 4 -count 1 ./internal/test/cluster

clients: build $(CLIENTS)/node_modules ## Test the binary with real clients; needs Node.js and Chromium
	cd $(CLIENTS) && PLANGRAPH_BIN="$(CURDIR)/plangraph" npm test

fuzz: ## Run each fuzz target for FUZZTIME
	@git grep --untracked -oE '^func Fuzz[[:alnum:]_]*' -- '*_test.go' | while IFS=': ' read -r file _ target; do \
		echo "$$target in $$file"; \
		go test -run '^$$' -fuzz "^$$target\$$" -fuzztime $(FUZZTIME) "./$$(dirname "$$file")" || exit; \
	done

bench: ## Measure the server under load; BENCH holds its flags, such as -only release
	go run ./bench $(BENCH)

graphiql: $(GRAPHIQL)/static/bundle ## Fetch GraphiQL for embedding, if npm can

$(GRAPHIQL)/static/bundle: $(GRAPHIQL)/package.json $(GRAPHIQL)/bundle.json
	@command -v npm >/dev/null && cd $(GRAPHIQL) && npm run --silent fetch \
		|| echo "npm could not fetch GraphiQL, so the page will load it from a CDN."

$(CLIENTS)/node_modules: $(CLIENTS)/package-lock.json
	cd $(CLIENTS) && npm ci --ignore-scripts --no-audit --no-fund
