package dev.cachestore.runtime.redis;

import static java.util.Objects.requireNonNull;

import dev.cachestore.protocol.limits.Limit;
import dev.cachestore.protocol.security.Tls;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.protocol.status.FaultException;
import dev.cachestore.runtime.config.Endpoint;
import dev.cachestore.runtime.loop.Moment;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.redis.client.ProtocolVersion;
import io.vertx.redis.client.Redis;
import io.vertx.redis.client.RedisConnection;
import io.vertx.redis.client.RedisOptions;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.regex.Pattern;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/** One pipelined connection, made again when it fails. Every request ends in time, or with a {@link FaultException}. */
final class RedisLink implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(3);
    private static final Duration RECONNECT_AFTER = Duration.ofMillis(200);
    private static final Pattern REFUSAL = Pattern.compile("NOAUTH|WRONGPASS|NOPERM|OOM|READONLY|MOVED|WRONGTYPE|ERR ");

    private final Endpoint endpoint;
    private final Vertx vertx;
    private final Context context;
    private final Redis client;

    // Only for the context's thread.
    private @Nullable Future<RedisConnection> connection;
    private Moment connectedAt = Moment.NEVER;

    RedisLink(Endpoint endpoint) {
        this.endpoint = endpoint;
        this.vertx = Vertx.vertx(new VertxOptions()
                .setEventLoopPoolSize(1)
                .setUseDaemonThread(true)
                .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
        this.context = vertx.getOrCreateContext();
        this.client = Redis.createClient(vertx, options(endpoint));
    }

    /** Safe from any thread. */
    CompletableFuture<Response> send(Request request) {
        CompletableFuture<Response> answer = new CompletableFuture<>();
        context.runOnContext(unused -> {
            Future<RedisConnection> used = connection();
            used.compose(open -> open.send(request))
                    .timeout(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                    .onSuccess(answer::complete)
                    .onFailure(error -> {
                        if (error instanceof TimeoutException) {
                            drop(used);
                        }
                        answer.completeExceptionally(new FaultException(fault(error)));
                    });
        });
        return answer;
    }

    /** Waits for the answer. */
    Response call(Request request) {
        try {
            return send(request).get();
        } catch (ExecutionException e) {
            throw (FaultException) requireNonNull(e.getCause());
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    String url() {
        return endpoint.url();
    }

    @Override
    public void close() {
        vertx.close();
    }

    private Future<RedisConnection> connection() {
        if (connection == null || (connection.failed() && connectedAt.isOlderThan(RECONNECT_AFTER))) {
            Future<RedisConnection> made = client.connect();
            made.onSuccess(open -> open.exceptionHandler(error -> drop(made)).endHandler(end -> drop(made)));
            connection = made;
            connectedAt = Moment.now();
        }
        return connection;
    }

    private void drop(Future<RedisConnection> failed) {
        if (failed.equals(connection)) {
            connection = null;
            failed.onSuccess(RedisConnection::close);
        }
    }

    private Fault fault(Throwable error) {
        String said = error instanceof TimeoutException
                ? "timed out"
                : String.valueOf(error.getMessage()).replaceFirst("[.\\s]+$", "");
        String safe = endpoint.password().isEmpty() ? said : said.replace(endpoint.password(), "***");
        return REFUSAL.matcher(said).find()
                ? new Fault(
                        Fault.Kind.StorageRefused,
                        "Redis at %s refused a request: %s. Correct the credentials, the permissions or the memory that it names."
                                .formatted(url(), safe))
                : new Fault(
                        Fault.Kind.StorageUnreachable,
                        "Redis at %s does not answer (%s), so reads get 503. Check the URL and the server; the store goes on by itself."
                                .formatted(url(), safe));
    }

    private static RedisOptions options(Endpoint endpoint) {
        Tls tls = endpoint.tls();
        NetClientOptions net = new NetClientOptions()
                .setConnectTimeout((int) TIMEOUT.toMillis())
                .setTcpKeepAlive(true)
                .setHostnameVerificationAlgorithm("HTTPS");
        if (!tls.authorities().isEmpty()) {
            net.setTrustOptions(new PemTrustOptions().addCertValue(Buffer.buffer(tls.authorities())));
        }
        if (!tls.key().isEmpty()) {
            net.setKeyCertOptions(new PemKeyCertOptions()
                    .addCertValue(Buffer.buffer(tls.certificate()))
                    .addKeyValue(Buffer.buffer(tls.key())));
        }
        return new RedisOptions()
                .setConnectionString(endpoint.url())
                .setUser(endpoint.username().isEmpty() ? null : endpoint.username())
                .setPassword(endpoint.password().isEmpty() ? null : endpoint.password())
                .setPreferredProtocolVersion(ProtocolVersion.RESP2)
                .setMaxWaitingHandlers(Limit.WAITING_READS.most())
                .setNetClientOptions(net);
    }
}
