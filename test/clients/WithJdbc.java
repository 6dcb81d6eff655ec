import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.UUID;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;

public final class WithJdbc {
  private static Connection conn;

  private WithJdbc() {}

  private static void check(boolean condition) {
    if (!condition) throw new AssertionError();
  }

  private static ResultSet first(String sql, Object... parameters) throws SQLException {
    PreparedStatement statement = conn.prepareStatement(sql);
    for (int i = 0; i < parameters.length; i++) statement.setObject(i + 1, parameters[i]);
    ResultSet row = statement.executeQuery();
    check(row.next());
    return row;
  }

  public static void main(String[] args) throws Exception {
    String url = "jdbc:postgresql://127.0.0.1:" + System.getenv("PGPORT") + "/postgres";
    conn = DriverManager.getConnection(url, System.getenv("PGUSER"), "");

    ResultSet row = first("INSERT INTO orders (total) VALUES (-1) RETURNING id");
    UUID key = UUID.fromString(row.getString("id"));
    check(key.version() == 7);
    check(!args[0].equals("uuid") || key.equals(row.getObject("id", UUID.class)));
    Object keys = conn.createArrayOf("uuid", new UUID[] {key});
    first("UPDATE orders SET related = ? WHERE id = ? RETURNING id", keys, key);

    // From the fifth run on, the driver prepares the statement and asks for binary results.
    for (int run = 0; run < 14; run++) {
      String query = "SELECT id, related::uuid[], uuidx_timestamp(id) FROM orders WHERE id = "
          + (run % 2 == 0 ? "?" : "ANY (?)");
      Object value = run % 2 == 0 ? key : keys;
      check(first("EXPLAIN (FORMAT JSON) " + query, value).getString(1).contains("Index Cond"));
      row = first(query, value);
      check(key.equals(UUID.fromString(row.getString("id"))));
      check(Arrays.equals((Object[]) row.getArray(2).getArray(), new UUID[] {key}));
      OffsetDateTime created = row.getObject(3, OffsetDateTime.class);
      check(created.toInstant().toEpochMilli() == key.getMostSignificantBits() >>> 16);
      String since = "SELECT max(id)::uuid FROM orders WHERE uuidx_timestamp(id) >= ?";
      check(key.equals(first(since, created).getObject(1)));
      row.getStatement().close();
    }

    CopyManager copy = conn.unwrap(PGConnection.class).getCopyAPI();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    copy.copyOut("COPY (SELECT uuidv7_min('2020-01-01')) TO STDOUT (FORMAT binary)", bytes);
    copy.copyIn("COPY orders (id) FROM STDIN (FORMAT binary)",
        new ByteArrayInputStream(bytes.toByteArray()));
    check(first("SELECT min(id) = uuidv7_min('2020-01-01') FROM orders").getBoolean(1));
  }
}
