// Copies a key in, and finds it again through arrays.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func main() {
	ctx := context.Background()
	conn, err := connect(ctx)
	check(err)
	defer conn.Close(ctx)

	key := "017f22e2-79b0-7cc3-98c4-dc0c0c07398f"
	rows := pgx.CopyFromRows([][]any{{key, 1}})
	_, err = conn.CopyFrom(ctx, pgx.Identifier{"orders"}, []string{"id", "total"}, rows)
	check(err)

	var found []pgtype.UUID
	query := "SELECT array_agg(id) FROM orders WHERE id = ANY ($1)"
	check(conn.QueryRow(ctx, query, []string{key}).Scan(&found))
	fmt.Println(found)
}
