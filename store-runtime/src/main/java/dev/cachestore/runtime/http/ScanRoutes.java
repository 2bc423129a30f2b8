package dev.cachestore.runtime.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cachestore.protocol.json.Json;
import dev.cachestore.runtime.codec.KeyFormat;
import dev.cachestore.runtime.config.Settings;
import dev.cachestore.runtime.routing.Lookup;
import dev.cachestore.runtime.routing.Scans;
import dev.cachestore.runtime.scan.ChunkFormat;
import dev.cachestore.runtime.scan.Scan;
import dev.cachestore.runtime.table.Entry;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;

/** Listing and exporting the whole store, and doing a step of that for a peer. */
final class ScanRoutes {
    private final Shared shared;
    private final KeyFormat format;
    private final Lookup lookup;

    ScanRoutes(Shared shared, Settings settings, Lookup lookup) {
        this.shared = shared;
        this.format = settings.source().keyFormat();
        this.lookup = lookup;
    }

    Future<Void> list(HttpServerRequest request) {
        Query query = Query.of(request, Route.COLLECTION);
        int limit = query.limit();
        Scans scans = lookup.scans(query.demand());
        Outflow out = new Outflow(request, "application/json");
        Rendering text = new Rendering(format).text("[");
        AtomicBoolean first = new AtomicBoolean(true);
        Function<List<Entry>, Future<Void>> writer = entries -> shared.send(
                Entry.sizeOf(entries),
                () -> {
                    entries.forEach(entry ->
                            text.text(first.getAndSet(false) ? "" : ",").key(entry.key()));
                    return text.take();
                },
                out::write);
        Future<Void> written = limit == 0
                ? scans.forEach(query.selection(), false, writer)
                : scans.page(query.selection(), query.cursor(), query.offset(), limit)
                        .compose(page -> {
                            if (page.more()) {
                                byte[] last = page.entries()
                                        .get(page.entries().size() - 1)
                                        .key();
                                request.response()
                                        .putHeader(
                                                "Link",
                                                "<%s?%s>; rel=\"next\""
                                                        .formatted(request.path(), query.continuedAfter(last)));
                            }
                            return writer.apply(page.entries());
                        });
        return written.compose(done -> out.end("]\n"));
    }

    Future<Void> export(HttpServerRequest request) {
        Query query = Query.of(request, Route.EXPORT);
        Scans scans = lookup.scans(query.demand());
        Outflow out = new Outflow(request, "application/x-ndjson");
        return scans.forEach(
                        query.selection(),
                        true,
                        entries -> shared.send(
                                Entry.sizeOf(entries),
                                () -> {
                                    Rendering text = new Rendering(format);
                                    entries.forEach(entry -> text.entry(entry.key(), entry.stamp(), entry.value())
                                            .text("\n"));
                                    return text.take();
                                },
                                out::write))
                .compose(done -> out.end(""));
    }

    Future<Void> forPeer(HttpServerRequest request, byte[] body) {
        Scan scan;
        try {
            scan = Json.read(new String(body, UTF_8), Scan.class);
        } catch (IllegalArgumentException e) {
            throw Problem.notAPeer();
        }
        Scans scans = lookup.scans(Query.of(request, Route.EXPORT).demand());
        return scans.local(scan)
                .compose(chunk -> shared.send(
                        Entry.sizeOf(chunk.entries()),
                        () -> ChunkFormat.write(chunk),
                        bytes -> Bodies.taken(request, request.response().end(Buffer.buffer(bytes)), Bodies.PATIENCE)));
    }
}
