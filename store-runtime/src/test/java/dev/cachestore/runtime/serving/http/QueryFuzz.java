package dev.cachestore.runtime.serving.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cachestore.runtime.loop.SystemTime;
import dev.cachestore.runtime.serving.watch.WatchPosition;
import dev.cachestore.runtime.storage.index.IndexedField;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The query, and the cursors that clients and peers hand back. */
public final class QueryFuzz {
    private QueryFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String text = new String(input, ISO_8859_1);
        WatchPosition.parse(text)
                .ifPresent(bookmark ->
                        assertThat(WatchPosition.parse(bookmark.text())).contains(bookmark));
        QueryParameters query;
        try {
            var unused =
                    QueryParameters.parse(text, Route.KEY.parameters("GET")).key(QueryParameters.percentDecode(text));
        } catch (ProblemException refused) {
            // As it should be, if not taken.
        }
        try {
            query = QueryParameters.parse(text, Route.COLLECTION.parameters("GET"));
            assertThat(query.limit() + query.offset()).isNotNegative();
            var unused = List.of(
                    query.cursor(),
                    query.order(),
                    query.listFormat(Route.COLLECTION),
                    query.scanQuery(Map.of("a", new IndexedField("a"))));
        } catch (ProblemException refused) {
            return;
        }
        QueryParameters next = QueryParameters.parse(query.continuedAfter(input), Route.COLLECTION.parameters("GET"));
        PageCursor cursor = next.cursor().orElseThrow();
        assertThat(cursor.start())
                .isEqualTo(cursor.hash() == null ? input : Arrays.copyOf(input, cursor.start().length));
        assertThat(cursor.text()).isEqualTo(PageCursor.after(input).text());
        assertThat(next.keyFilter().prefix()).isEqualTo(query.keyFilter().prefix());
        assertThat(QueryParameters.parse(query.freshness().asQuery(SystemTime.INSTANCE), Route.KEY.parameters("GET"))
                        .freshness()
                        .after())
                .isEqualTo(query.freshness().after());
    }
}
