package dev.cachestore.protocol.logging;

/** The values of {@code LOG_LEVEL} and {@code LOG_FORMAT}. */
public record LogSettings(String level, String format) {
    public boolean isJson() {
        return format.equals("json");
    }
}
