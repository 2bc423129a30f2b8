package dev.cachestore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cachestore.runtime.loop.MonotonicTime;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** A client of {@code /watch}, which reads only when it is asked to. */
final class Watcher implements AutoCloseable {
    private final HttpURLConnection connection;
    private final BufferedReader lines;

    /** The id of the last event that was read whole. */
    String id;

    Watcher(TestPod pod, String query, String lastId) throws IOException {
        connection = (HttpURLConnection)
                URI.create(pod.http.base() + "/watch/test" + query).toURL().openConnection();
        connection.setRequestProperty("Last-Event-ID", lastId);
        connection.setReadTimeout(60_000);
        lines = new BufferedReader(new InputStreamReader(connection.getInputStream(), UTF_8));
    }

    /** The next event that has data, as "TYPE DATA". Throws at the end of the stream. */
    String next() throws IOException {
        Map<String, String> fields = new HashMap<>();
        for (MonotonicTime start = MonotonicTime.now(); !start.isOlderThan(Duration.ofMinutes(1)); ) {
            String line = lines.readLine();
            if (line == null) {
                break;
            } else if (!line.isEmpty()) {
                fields.put(line.substring(0, line.indexOf(':')), line.substring(line.indexOf(':') + 2));
            } else {
                id = fields.get("id");
                if (fields.containsKey("data")) {
                    return fields.get("event") + " " + fields.get("data").replace('"', '\'');
                }
            }
        }
        throw new EOFException("No more events");
    }

    @Override
    public void close() {
        connection.disconnect();
    }
}
