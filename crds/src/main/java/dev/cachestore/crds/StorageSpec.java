package dev.cachestore.crds;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.cachestore.protocol.settings.Settings;
import io.fabric8.generator.annotation.Size;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.Quantity;
import org.jspecify.annotations.Nullable;

/** Where the pods keep what they serve. */
@ValidationRule(
        value = "self.type != 'Redis' || has(self.url) || has(self.secret)",
        message = "type Redis needs a url, or a secret that has one")
@ValidationRule(
        value = "self.type == 'Redis' || !(has(self.url) || has(self.secret) || has(self.tls))",
        message = "url, secret and tls need type Redis")
@ValidationRule(
        value = "!has(self.tls) || !has(self.url) || self.url.startsWith('rediss://')",
        message = "tls needs a url that starts with rediss://")
@ValidationRule(value = "self.type == 'Disk' || !has(self.size)", message = "size needs type Disk")
@ValidationRule(
        value = "has(self.size) || !has(self.storageClassName)",
        message = "storageClassName needs a size, without which the pods have no volume claims")
public record StorageSpec(
        @JsonPropertyDescription(
                "Default `Memory`. With `Disk` the data may be larger than memory, and a restart resumes. With `Redis` the pods hold no data and a restart resumes, but each read asks Redis. A change restarts the pods one at a time.")
        Type type,

        @ValidationRule(value = PodResources.QUANTITY, message = "must be a size, such as 10Gi")
        @ValidationRule(
                value = "!isQuantity(string(self)) || quantity(string(self)).compareTo(quantity('64Mi')) >= 0",
                message = "must be at least 64Mi")
        @JsonPropertyDescription(
                "For `Disk`: the size of each pod's volume claim, such as `10Gi`. Default: an emptyDir, which a pod loses when it is replaced. After a change, each pod in turn loads onto a new claim.")
        @Nullable
        Quantity size,

        @Size(min = 1, max = 253)
        @ValidationRule(value = ValidationRules.SECRET, message = "must be the name of a StorageClass")
        @JsonPropertyDescription("The StorageClass of the claims. Default: the cluster's default class.")
        @Nullable
        String storageClassName,

        @Size(max = 1024)
        @ValidationRule(
                value = "self.matches('^rediss?://" + ValidationRules.SERVER + "(/[0-9]{0,5})?$')",
                message = "must be such as redis://host:6379/0, or rediss:// for TLS, with no credentials in it")
        @JsonPropertyDescription("One Redis server, not a cluster. Default: the Secret's `url` entry.")
        @Nullable
        String url,

        @Size(min = 1, max = 253)
        @ValidationRule(value = ValidationRules.SECRET, message = ValidationRules.SECRET_MESSAGE)
        @JsonPropertyDescription("A Secret with any of `url`, `username` and `password`. Default: no credentials.")
        @Nullable
        String secret,

        @Size(min = 1, max = 128)
        @ValidationRule(value = "self.matches('^[!-~]*$')", message = "must be printable ASCII, with no space")
        @JsonPropertyDescription(
                "The start of every Redis key that the store uses. Default `cachestore`. Stores may share one.")
        String prefix,

        @JsonPropertyDescription(
                "For a `rediss` URL. Default: the JVM's public authorities, and no client certificate.")
        @Nullable
        TlsSpec tls) {

    static final StorageSpec DEFAULT =
            new StorageSpec(Type.Memory, null, null, null, null, Settings.STORAGE_PREFIX.requireDefault(), null);

    /** The kinds of storage. */
    public enum Type {
        Memory,
        Disk,
        Redis
    }

    public StorageSpec {
        type = requireNonNullElse(type, Type.Memory);
        prefix = requireNonNullElse(prefix, Settings.STORAGE_PREFIX.requireDefault());
    }
}
