package dev.cachestore.runtime.serving.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cachestore.runtime.config.StoreSettings;
import dev.cachestore.runtime.format.KeyFormat;
import dev.cachestore.runtime.serving.budget.RequestMemory;
import dev.cachestore.runtime.serving.budget.Reservation;
import dev.cachestore.runtime.serving.routing.RequestRouter;
import dev.cachestore.runtime.serving.routing.RequestScope;
import dev.cachestore.runtime.serving.routing.StoreScanner;
import dev.cachestore.runtime.serving.scan.ChunkFormat;
import dev.cachestore.runtime.serving.scan.KeyFilter;
import dev.cachestore.runtime.serving.scan.ScanRequest;
import dev.cachestore.runtime.serving.scan.ScanRequestFormat;
import dev.cachestore.runtime.storage.table.StoredEntry;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;

/** Listing and exporting the whole store, and doing a step of that for a peer. */
final class ScanRoutes {
    private final HttpResources resources;
    private final KeyFormat format;
    private final RequestRouter router;

    ScanRoutes(HttpResources resources, StoreSettings settings, RequestRouter router) {
        this.resources = resources;
        this.format = settings.source().keyFormat();
        this.router = router;
    }

    Future<Void> list(HttpServerRequest request, RequestScope scope) {
        QueryParameters query = QueryParameters.of(request, Route.COLLECTION);
        int limit = query.limit();
        StoreScanner scans = router.scanner(query.freshness(), scope);
        StreamingResponse out = new StreamingResponse(resources.vertx(), request, scope, "application/json");
        if (isHead(request)) {
            return (limit == 0 ? scans.probeAll() : page(request, query, scans)).compose(read -> out.endWithNoBody());
        }
        AtomicBoolean begun = new AtomicBoolean();
        BiFunction<List<StoredEntry>, Reservation, List<Supplier<byte[]>>> render = (entries, room) -> {
            JsonRenderer text = new JsonRenderer(format, room::acquire);
            for (int at = 0; at < entries.size(); at++) {
                text.text(at > 0 || begun.get() ? "," : "[").key(entries.get(at).key());
            }
            return text.take();
        };
        Function<List<Supplier<byte[]>>, Future<Void>> write = parts -> {
            begun.compareAndSet(false, !parts.isEmpty());
            return out.write(parts);
        };
        Future<Void> written = limit == 0
                ? scans.forEach(query.keyFilter(), false, render, write)
                : page(request, query, scans)
                        .compose(entries -> scope.withPieceMemory(
                                room -> resources.scanners().executeBlocking(() -> render.apply(entries, room), false),
                                write));
        return written.compose(done -> out.end(begun.get() ? "]\n" : "[]\n"));
    }

    Future<Void> export(HttpServerRequest request, RequestScope scope) {
        QueryParameters query = QueryParameters.of(request, Route.EXPORT);
        StoreScanner scans = router.scanner(query.freshness(), scope);
        StreamingResponse out = new StreamingResponse(resources.vertx(), request, scope, "application/x-ndjson");
        return isHead(request)
                ? scans.probeAll().compose(whole -> out.endWithNoBody())
                : scans.forEach(query.keyFilter(), true, this::lines, out::write)
                        .compose(done -> out.end(""));
    }

    /** It never waits for room, since the peer holds some of its own meanwhile. The peer asks again. */
    Future<Void> forPeer(HttpServerRequest request, RequestScope scope, byte[] body) {
        ScanRequest scan;
        try {
            scan = ScanRequestFormat.read(new String(body, UTF_8));
        } catch (IllegalArgumentException e) {
            throw ProblemException.notAPeer();
        }
        StoreScanner scans =
                router.scanner(QueryParameters.of(request, Route.EXPORT).freshness(), scope);
        Function<List<ByteBuffer>, Future<Void>> send = parts -> HttpBodies.send(resources.vertx(), request, parts);
        if (scan instanceof ScanRequest.Probe) { // A write waits for this, so it is as urgent as a read.
            Reservation room = scope.reserve(RequestMemory.Use.REQUEST);
            return scans.local(scan, room)
                    .map(chunk -> ChunkFormat.write(chunk, room))
                    .compose(send);
        }
        return scope.withPieceMemoryOrFail(
                room -> scans.local(scan, room)
                        .compose(chunk ->
                                resources.scanners().executeBlocking(() -> ChunkFormat.write(chunk, room), false)),
                send);
    }

    /** Also sets the link to the next. */
    private static Future<List<StoredEntry>> page(
            HttpServerRequest request, QueryParameters query, StoreScanner scans) {
        KeyFilter keyFilter = query.keyFilter();
        int offset = query.offset();
        return query.cursor()
                .map(cursor -> cursor.key(scans).compose(after -> scans.page(keyFilter, after, offset, query.limit())))
                .orElseGet(() -> scans.page(keyFilter, null, offset, query.limit()))
                .map(page -> {
                    if (page.more()) {
                        byte[] last =
                                page.entries().get(page.entries().size() - 1).key();
                        request.response()
                                .putHeader(
                                        "Link",
                                        "<%s?%s>; rel=\"next\"".formatted(request.path(), query.continuedAfter(last)));
                    }
                    return page.entries();
                });
    }

    private List<Supplier<byte[]>> lines(List<StoredEntry> entries, Reservation room) {
        JsonRenderer text = new JsonRenderer(format, room::acquire);
        entries.forEach(entry ->
                text.entry(entry.key(), entry.origin(), entry.valueView()).text("\n"));
        return text.take();
    }

    private static boolean isHead(HttpServerRequest request) {
        return request.method().equals(HttpMethod.HEAD);
    }
}
