package dev.cachestore.runtime.format.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.cachestore.protocol.limits.Limit;
import dev.cachestore.protocol.status.Fault;
import dev.cachestore.protocol.status.FaultException;
import dev.cachestore.runtime.config.Endpoint;
import dev.cachestore.runtime.format.InvalidDataException;
import dev.cachestore.runtime.format.JsonText;
import dev.cachestore.runtime.loop.MonotonicTime;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.Base64;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * Asks the registry. Only its word that there is no such schema is {@link InvalidDataException}. Anything else is a
 * {@link FaultException}, since it says nothing about the record; calls then fail at once for a while. Safe from any
 * thread.
 */
public final class RegistryClient {
    private static final Duration TIMEOUT = Duration.ofSeconds(3);
    private static final Duration RETRY_AFTER = Duration.ofSeconds(2);

    /** Its codes for an unknown subject, version and schema. */
    private static final Set<Integer> UNKNOWN = Set.of(40401, 40402, 40403);

    private final Endpoint endpoint;
    private final SSLSocketFactory sockets;
    private volatile @Nullable Failure failure;

    private record Failure(Fault fault, MonotonicTime at) {}

    private record Reply(int status, JsonNode body) {
        boolean isUnknown() {
            return status == HttpURLConnection.HTTP_NOT_FOUND
                    && UNKNOWN.contains(body.path("error_code").asInt());
        }
    }

    public RegistryClient(Endpoint endpoint) {
        this.endpoint = endpoint;
        this.sockets = endpoint.tls().context().getSocketFactory();
    }

    RegisteredSchema schema(String path) {
        JsonNode schema = get(path);
        Map<String, String> references = new LinkedHashMap<>();
        resolve(schema, new HashSet<>(), references);
        return new RegisteredSchema(
                schema.path("schemaType").asText("AVRO"), schema.path("schema").asText(), references);
    }

    int latestId(String subject) {
        return get(version(subject, "latest")).path("id").asInt();
    }

    private void resolve(JsonNode schema, Set<String> seen, Map<String, String> references) {
        for (JsonNode reference : schema.path("references")) {
            String name = reference.path("name").asText();
            int version = reference.path("version").asInt();
            if (seen.size() == Limit.SCHEMA_REFERENCES.max()) {
                throw new InvalidDataException("its schema refers to over " + seen.size() + " others");
            }
            if (seen.add(name)) {
                JsonNode referred = get(
                        version(reference.path("subject").asText(), version < 0 ? "latest" : String.valueOf(version))
                                + "?deleted=true");
                resolve(referred, seen, references);
                references.put(name, referred.path("schema").asText());
            }
        }
    }

    private static String version(String subject, String version) {
        return "subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20") + "/versions/" + version;
    }

    private JsonNode get(String path) {
        Failure last = failure;
        if (last != null && !last.at().isOlderThan(RETRY_AFTER)) {
            throw new FaultException(last.fault());
        }
        Reply reply = send(path);
        if (reply.status() == HttpURLConnection.HTTP_OK
                && reply.body().path("schema").isTextual()) {
            return reply.body();
        }
        // An older registry has no route for GUIDs, and a wrong URL has none at all. Only the first knows of no schema
        // 0.
        if (reply.isUnknown()
                || (reply.status() == HttpURLConnection.HTTP_NOT_FOUND
                        && send(SchemaFraming.BY_ID + 0).isUnknown())) {
            throw new InvalidDataException("the registry has nothing at /" + path);
        }
        boolean passing = reply.status() == 408 || reply.status() == 429 || reply.status() >= 500;
        throw failed(
                passing
                        ? unreachable("status " + reply.status())
                        : new Fault(
                                Fault.Kind.RegistryRefused,
                                "The schema registry at %s answers with status %d and no schema. Correct its URL or the credentials; ingest waits, and skips nothing."
                                        .formatted(endpoint.url(), reply.status())));
    }

    private Reply send(String path) {
        try {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create(endpoint.url() + "/" + path).toURL().openConnection();
            if (connection instanceof HttpsURLConnection secure) {
                secure.setSSLSocketFactory(sockets);
            }
            connection.setInstanceFollowRedirects(false); // They would take the credentials along.
            connection.setConnectTimeout((int) TIMEOUT.toMillis());
            connection.setReadTimeout((int) TIMEOUT.toMillis());
            connection.setRequestProperty("Accept", "application/vnd.schemaregistry.v1+json, application/json");
            if (!endpoint.username().isEmpty()) {
                byte[] credentials = (endpoint.username() + ":" + endpoint.password()).getBytes(UTF_8);
                connection.setRequestProperty(
                        "Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
            }
            int status = connection.getResponseCode();
            try (InputStream body = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
                return new Reply(
                        status,
                        parse(body == null ? new byte[0] : body.readNBytes(Limit.SCHEMA_BYTES.max() + 1), status));
            }
        } catch (IOException e) {
            throw failed(unreachable(e.getClass().getSimpleName() + ": " + e.getMessage()));
        }
    }

    private static JsonNode parse(byte[] body, int status) {
        if (body.length > Limit.SCHEMA_BYTES.max() && status == HttpURLConnection.HTTP_OK) {
            throw new InvalidDataException("its schema is over " + Limit.SCHEMA_BYTES.max() + " bytes");
        }
        try {
            return JsonText.read(body);
        } catch (InvalidDataException notJson) {
            return MissingNode.getInstance();
        }
    }

    private Fault unreachable(String how) {
        return new Fault(
                Fault.Kind.RegistryUnreachable,
                "The schema registry at %s does not answer (%s). Check the URL and the registry; ingest waits, and skips nothing."
                        .formatted(endpoint.url(), how));
    }

    private FaultException failed(Fault fault) {
        failure = new Failure(fault, MonotonicTime.now());
        return new FaultException(fault);
    }
}
