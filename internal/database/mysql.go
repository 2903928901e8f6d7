package database

import (
	"cmp"
	"context"
	"database/sql"
	"log/slog"
	"strconv"
	"time"

	"github.com/go-sql-driver/mysql"
	"github.com/pressly/goose/v3"
	gormmysql "gorm.io/driver/mysql"
	"gorm.io/gorm"
)

// mysqlIdleLimit makes the server roll back, and unlock, a transaction whose client has vanished.
const mysqlIdleLimit = time.Minute

// mysqlServer opens pools on one address.
type mysqlServer struct {
	mysqlAddress
	failover    *failover
	packetLimit *packetLimit
	tlsFallback *tlsFallback
}

func mysqlAt(ctx context.Context, address mysqlAddress, connections int, log *slog.Logger) (dialect, error) {
	config := address.config
	// Whatever the address says: emoji need utf8mb4, and so does safe client-side quoting.
	if err := config.Apply(mysql.Charset("utf8mb4", "utf8mb4_bin")); err != nil {
		return dialect{}, err
	}
	config.InterpolateParams = true // one round trip for a statement that runs once, where preparing it takes two
	config.ClientFoundRows = true   // an update counts the rows it matched, as in SQLite
	config.ParseTime, config.Loc = true, time.UTC
	config.Timeout = cmp.Or(config.Timeout, 3*time.Second)
	config.Logger = &mysql.NopLogger{} // it would write plain text among structured logs; errors are returned anyway
	// The address's own variables are set after these, and so may replace them.
	config.Params = map[string]string{"wait_timeout": strconv.Itoa(int(mysqlIdleLimit.Seconds())), "innodb_lock_wait_timeout": "300"}

	server := mysqlServer{mysqlAddress: address, failover: &failover{log: log}, packetLimit: newPacketLimit(), tlsFallback: &tlsFallback{log: log}}
	userLimit, err := server.firstContact(ctx)
	if err != nil {
		return dialect{}, err
	}
	return dialect{
		goose:      goose.DialectMySQL,
		migrations: "migrations/mysql",
		open:       server.open,
		gorm: func(pool *sql.DB) gorm.Dialector {
			return gormmysql.New(gormmysql.Config{Conn: pool, DisableWithReturning: true, SkipInitializeWithVersion: true})
		},
		sizes:            shareOut(cmp.Or(connections, address.connections, defaultConnections(userLimit))),
		failover:         server.failover,
		readTx:           sql.TxOptions{Isolation: sql.LevelRepeatableRead, ReadOnly: true},
		writeTx:          sql.TxOptions{Isolation: sql.LevelReadCommitted},
		packetLimit:      server.packetLimit,
		rowsPerStatement: 250,
		clock:            "CAST(UNIX_TIMESTAMP(NOW(6)) * 1000000 AS SIGNED)",
		after:            "(%[1]s = @first AND %[2]s > @second OR %[1]s > @first)",
		listColumns:      "SELECT table_name, column_name FROM information_schema.columns WHERE table_schema = DATABASE()",
	}, nil
}

func (s mysqlServer) open(purpose poolName) (*sql.DB, error) {
	config := s.config.Clone()
	settings := []setting{{statement: "SET time_zone = '+00:00', autocommit = 1, sql_safe_updates = 0, sql_select_limit = 18446744073709551615"}}
	if purpose != probePool {
		// A Galera node then waits for what other nodes have committed before it reads.
		// The probe does not, because a node that is busy applying a large change is not away.
		settings = append(settings, setting{statement: "SET wsrep_sync_wait = @@wsrep_sync_wait | 1", isOptional: true})
	}
	if purpose == migrationPool {
		// A migration takes as long as it takes.
		config.ReadTimeout = 0
		settings = append(settings,
			setting{statement: "SET wait_timeout = 3600"},
			setting{statement: "SET max_statement_time = 0", isOptional: true})
	}
	dialer, err := mysql.NewConnector(config)
	if err != nil {
		return nil, err
	}
	if s.isTLSOptional {
		dialer = fallingBack{Connector: dialer, tlsFallback: s.tlsFallback, config: config}
	}
	pool := sql.OpenDB(connector{Connector: dialer, variables: s.variables, settings: settings, failover: s.failover, packetLimit: s.packetLimit})
	pool.SetConnMaxLifetime(connectionLifetime)
	return pool, nil
}
