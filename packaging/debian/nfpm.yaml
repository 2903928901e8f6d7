# packaging/dist sets the variables. The settings and the data are not listed: postinst makes them, so dpkg leaves them alone.
name: plangraph
arch: ${ARCH}
version: ${VERSION}
version_schema: none
section: web
priority: optional
maintainer: The plangraph maintainers
description: |-
  GraphQL API for resellers of top-ups, bill plans and subscriptions
  It syncs suppliers' plans into MySQL or SQLite, applies the reseller's prices,
  and serves them to shops and apps.
depends: [ca-certificates, init-system-helpers, passwd]

contents:
  - { src: "${BINARY}", dst: /usr/bin/plangraph, expand: true }
  - { src: packaging/debian/plangraph.service, dst: /usr/lib/systemd/system/plangraph.service, file_info: { mode: 0644 } }
  - { src: "${MANUAL}", dst: /usr/share/doc/plangraph, type: tree, expand: true }

scripts:
  postinstall: packaging/debian/postinst
  preremove: packaging/debian/prerm
  postremove: packaging/debian/postrm
