package dev.cachestore.testkit.image;

import dev.cachestore.testkit.Command;
import dev.cachestore.testkit.Folders;
import dev.cachestore.testkit.Maven;
import java.nio.file.Path;
import java.util.List;

/** Runs Jib. Each method returns once the images are in their modules' {@code target} folders. */
public final class Images {
    public static final String STORE = "store-runtime";

    /** The commit of the last release. */
    public static final String RELEASE = "1044f0d";

    private Images() {}

    public static Path tar(Path sources, String module) {
        return sources.resolve(module).resolve("target/jib-image.tar");
    }

    /** From the jars that are already built. Nothing is compiled, because they may be on this JVM's class path. */
    public static void pack(List<String> modules, List<String> mavenOptions) {
        maven(Folders.root(), modules, mavenOptions)
                .with("jar:jar", "jib:buildTar")
                .run();
    }

    /** From the release's sources, whose folder it returns. */
    public static Path buildRelease(List<String> modules, List<String> mavenOptions) {
        Path sources = Folders.scratch("release");
        Command.Result archived = Command.of("git", "archive", "-o", sources + "/all.tar", RELEASE)
                .attempt();
        if (!archived.succeeded()) {
            throw new IllegalStateException(
                    "This needs the whole history: run git fetch --unshallow. " + archived.output());
        }
        Command.of("tar", "-xf", sources + "/all.tar", "-C", sources.toString()).run();
        maven(sources, modules, mavenOptions)
                .with("package", "jib:buildTar", "-DskipTests", "-Dlint.skip", "-Dimage.tag=" + RELEASE)
                .run();
        return sources;
    }

    /** The option for an image that has this machine's processor. */
    public static String thisPlatform() {
        return "-Djib.from.platforms=linux/" + (System.getProperty("os.arch").equals("aarch64") ? "arm64" : "amd64");
    }

    private static Command maven(Path sources, List<String> modules, List<String> options) {
        return Command.of(
                        Maven.program(),
                        "--batch-mode",
                        "--file=" + sources.resolve("pom.xml"),
                        "--projects=" + String.join(",", modules),
                        "--also-make",
                        "--threads=1", // Two builds in one JVM fail when both lock Jib's cache of the base image.
                        "-Djib.disableUpdateChecks")
                .with(options.toArray(String[]::new));
    }
}
