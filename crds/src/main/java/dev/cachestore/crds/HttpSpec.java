package dev.cachestore.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.cachestore.protocol.settings.Settings;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How the store answers. */
@ValidationRule(
        value = "!has(self.plain) || self.plain || has(self.tls)",
        message = "plain: false needs tls, or no port would be open")
public record HttpSpec(
        @JsonPropertyDescription(
                "How long clients and proxies may reuse a value without asking. Default 0: they ask each time, with its ETag. It adds to staleness.")
        Integer cacheMaxAgeSeconds,

        @Size(max = 8)
        @ValidationRule(
                value = "self.all(p, p.matches('^(/[A-Za-z0-9._~-]+)+$') && !p.matches('/[.][.]?(/|$)'))",
                message = "each must be such as /api/users, with no '/' at the end")
        @ValidationRule(
                value =
                        "self.all(p, !p.matches('^/(stores|batch|export|watch|flush-store|status-store|scan-store)(/|$)'))",
                message = "a path must be outside the store's own routes")
        @ValidationRule(
                value = "self.all(p, self.exists_one(q, (p + '/').startsWith(q + '/')))",
                message = "no path may be, or be inside, another")
        @JsonPropertyDescription("Aliases of `/stores/NAME`, such as `/api/users`. Default: none.")
        List<String> paths,

        @JsonPropertyDescription("Whether PUT, POST and DELETE write to the source topic. Default false: they get 405.")
        Boolean writes,

        @Size(max = 256)
        @JsonPropertyDescription(
                "The field of a JSON body that is its key, in a POST to `/stores/NAME`. Default: none, so the key must be in the path.")
        String keyField,

        @JsonPropertyDescription(
                "Bearer tokens, which every route on the data port then needs. Default: none, so anyone who can reach the Service can use it.")
        @Nullable
        TokenSecret tokenSecret,

        @JsonPropertyDescription(
                "How long a load balancer needs to move to other pods. A stopping pod serves for this long, and an old version keeps running for this long after an edit. Default: 5 for the pod, and no wait for the version.")
        @Nullable
        Integer drainSeconds,

        @JsonPropertyDescription(
                "Also serves HTTPS, with HTTP/2, on port 8443, and the pods call each other there. Default: no TLS.")
        @Nullable
        ServerTls tls,

        @JsonPropertyDescription("Whether port 8080 is open. Default true. False needs `tls`.")
        Boolean plain,

        @Size(max = 32)
        @ValidationRule(
                value = "self.all(o, o.matches(r'^(" + Settings.ORIGIN_PATTERN + ")$'))",
                message =
                        "each must be an origin such as https://shop.example.com, in lower case and with no path, or *")
        @JsonPropertyDescription(
                "The origins whose web pages may call the store (CORS), such as `https://shop.example.com`, or `*` for all. Default: none.")
        List<String> allowedOrigins) {

    /** The certificate of the HTTPS port. */
    public record ServerTls(
            @Size(min = 1, max = 253)
            @ValidationRule(value = ValidationRules.SECRET, message = ValidationRules.SECRET_MESSAGE)
            @Required
            @JsonPropertyDescription(
                    "A Secret with `tls.crt`, `tls.key` and perhaps `ca.crt`, as cert-manager writes it. Required. Pods take up a renewal with no restart.")
            String secret) {}

    /** A Secret of tokens. */
    public record TokenSecret(
            @Size(min = 1, max = 253)
            @ValidationRule(value = ValidationRules.SECRET, message = ValidationRules.SECRET_MESSAGE)
            @Required
            @JsonPropertyDescription(
                    "A Secret with the entries `read` and `write`, each with one token on a line. Required. Pods take up a change with no restart.")
            String name) {}

    static final HttpSpec DEFAULT = new HttpSpec(
            Settings.HTTP_CACHE_MAX_AGE_SECONDS.requireDefault(),
            List.of(),
            Settings.HTTP_WRITES.requireDefault(),
            Settings.HTTP_KEY_FIELD.requireDefault(),
            null,
            null,
            null,
            true,
            List.of());

    public HttpSpec {
        cacheMaxAgeSeconds =
                requireNonNullElse(cacheMaxAgeSeconds, Settings.HTTP_CACHE_MAX_AGE_SECONDS.requireDefault());
        paths = requireNonNullElse(paths, List.of());
        allowedOrigins = requireNonNullElse(allowedOrigins, List.of());
        plain = requireNonNullElse(plain, Settings.HTTP_PLAIN.requireDefault());
        writes = requireNonNullElse(writes, Settings.HTTP_WRITES.requireDefault());
        keyField = requireNonNullElse(keyField, Settings.HTTP_KEY_FIELD.requireDefault());
    }
}
