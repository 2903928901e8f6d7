CREATE TABLE providers (
  id   TINYINT NOT NULL PRIMARY KEY,
  code VARCHAR(32) NOT NULL,
  name VARCHAR(255) NOT NULL
);

CREATE TABLE operators (
  id           INT NOT NULL PRIMARY KEY,
  code         VARCHAR(64) NOT NULL UNIQUE,
  name         VARCHAR(255) NOT NULL,
  -- The most by which a plan's max_price exceeds its price. It turns a floor into an index bound.
  widest_range DECIMAL(15, 2) NOT NULL DEFAULT 0
);

CREATE TABLE plans (
  id          VARCHAR(128) NOT NULL PRIMARY KEY,
  name        VARCHAR(255) NOT NULL,
  provider_id TINYINT NOT NULL,
  operator_id INT NULL,
  currency    CHAR(3) NULL,
  price       DECIMAL(15, 2) NULL,
  max_price   DECIMAL(15, 2) NULL,
  enabled     BOOLEAN NOT NULL,
  starts_at   BIGINT NOT NULL, -- milliseconds since 1970
  ends_at     BIGINT NOT NULL,
  -- Answers a page without reading a row.
  KEY storefront (operator_id, currency, price, id, max_price, enabled, starts_at, ends_at, provider_id, name)
);
