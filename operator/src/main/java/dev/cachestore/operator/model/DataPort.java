package dev.cachestore.operator.model;

import static java.util.stream.Collectors.toCollection;

import dev.cachestore.crds.HttpSpec;
import dev.cachestore.protocol.settings.Settings;
import io.fabric8.kubernetes.api.model.Pod;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;

/** A port on which a store serves its data. */
public enum DataPort {
    HTTP(Settings.HTTP_PORT.requireDefault()),
    HTTPS(Settings.HTTP_TLS_PORT.requireDefault());

    private final int number;

    DataPort(int number) {
        this.number = number;
    }

    /** Those that the spec asks for. */
    public static Set<DataPort> of(HttpSpec spec) {
        return where(port -> port == HTTP ? spec.plain() : spec.tls() != null);
    }

    /** Those that a pod was made with. */
    public static Set<DataPort> of(Pod pod) {
        return where(port -> pod.getSpec().getContainers().stream()
                .filter(container -> container.getName().equals(StoreVersion.CONTAINER))
                .flatMap(container -> container.getPorts().stream())
                .anyMatch(declared -> port.portName().equals(declared.getName())));
    }

    /** Those that the spec asks for or a pod still has, so that an edit which cannot be rolled out closes none. */
    public static Set<DataPort> inUse(HttpSpec spec, List<Pod> pods) {
        return where(port -> of(spec).contains(port) || pods.stream().anyMatch(pod -> of(pod).contains(port)));
    }

    public int number() {
        return number;
    }

    /** In a container and a Service, and as a URL's scheme. */
    public String portName() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static Set<DataPort> where(Predicate<DataPort> test) {
        return Arrays.stream(values()).filter(test).collect(toCollection(() -> EnumSet.noneOf(DataPort.class)));
    }
}
