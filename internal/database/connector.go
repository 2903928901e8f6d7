package database

import (
	"context"
	"database/sql/driver"
	"errors"
	"fmt"

	"github.com/go-sql-driver/mysql"
)

// connector makes the connections of one MySQL pool.
type connector struct {
	driver.Connector
	variables []parameter
	// settings run last, so that neither the server's defaults nor the address can undo them.
	settings    []setting
	failover    *failover
	packetLimit *packetLimit
}

// setting is a SET statement.
type setting struct {
	statement string
	// isOptional is for a variable that only some servers have.
	isOptional bool
}

// driverConn is all that database/sql uses of the driver's connections.
type driverConn interface {
	driver.Conn
	driver.ConnBeginTx
	driver.ConnPrepareContext
	driver.ExecerContext
	driver.QueryerContext
	driver.NamedValueChecker
	driver.Pinger
	driver.SessionResetter
	driver.Validator
}

func (c connector) Connect(ctx context.Context) (driver.Conn, error) {
	opened, err := c.Connector.Connect(ctx)
	if err != nil {
		return nil, err
	}
	conn := &connection{driverConn: opened.(driverConn), failover: c.failover}
	if err = c.setUp(ctx, conn.driverConn); err == nil {
		conn.era, err = conn.askServer(ctx)
	}
	if err != nil {
		conn.Close()
		return nil, err
	}
	c.packetLimit.lowerTo(conn.maxPacket)
	return conn, nil
}

func (c connector) setUp(ctx context.Context, conn driverConn) error {
	for _, variable := range c.variables {
		if _, err := conn.ExecContext(ctx, "SET "+variable.name+" = "+variable.value, nil); err != nil {
			return explainVariable(variable, err)
		}
	}
	for _, s := range c.settings {
		if _, err := conn.ExecContext(ctx, s.statement, nil); err != nil && (!s.isOptional || IsUnavailable(err)) {
			return err
		}
	}
	return nil
}

func explainVariable(variable parameter, err error) error {
	switch refusal, isRefusal := errors.AsType[*mysql.MySQLError](err); {
	case !isRefusal || IsUnavailable(err):
		return err
	case refusal.Number == mysqlSyntaxError: // its message quotes the value
		return variable.wrap(errors.New("plangraph does not know it, and the server cannot read it as a session variable"))
	default:
		return variable.wrap(fmt.Errorf("plangraph does not know it, and the server refuses it as a session variable: %s", refusal.Message))
	}
}
