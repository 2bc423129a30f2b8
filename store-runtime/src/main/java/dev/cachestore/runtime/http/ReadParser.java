package dev.cachestore.runtime.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.cachestore.runtime.freshness.Demand;
import dev.cachestore.runtime.loop.Moment;
import dev.cachestore.runtime.routing.Read;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the key and the query of {@code GET /stores/STORE/KEY}. Throws a {@link Problem} at a mistake. */
final class ReadParser {
    static final int LONGEST_KEY = 4096;

    private static final Pattern POSITION = Pattern.compile("(\\d{1,9}):(\\d{1,18})");
    private static final Pattern DURATION = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,9})?)(ms|s|m|h)");
    private static final Map<String, Double> UNIT_NANOS = Map.of("ms", 1e6, "s", 1e9, "m", 60e9, "h", 3600e9);

    private final Moment now = Moment.now();
    private final Map<Integer, Long> after = new HashMap<>();
    private final StringBuilder conditions = new StringBuilder();
    private Moment levelAt = Moment.NEVER;
    private boolean base64;

    private ReadParser() {}

    /** Both parts are as they came, still percent-encoded. */
    static Read parse(String rawKey, @Nullable String rawQuery) {
        byte[] key = percentDecode(rawKey);
        if (rawQuery == null) {
            return new Read(withinLimit(key), Demand.NONE, "");
        }
        ReadParser parser = new ReadParser();
        for (String pair : rawQuery.split("&", -1)) {
            int equals = pair.indexOf('=');
            parser.take(
                    text(equals < 0 ? pair : pair.substring(0, equals)),
                    equals < 0 ? "" : text(pair.substring(equals + 1)));
        }
        return new Read(
                withinLimit(parser.base64 ? base64Decode(key) : key),
                new Demand(parser.levelAt, parser.after),
                parser.conditions.toString());
    }

    private void take(String name, String value) {
        switch (name) {
            case "encoding" -> {
                require(
                        value.equals("base64url"),
                        "encoding can only be base64url. Without it, the key is percent-decoded.");
                base64 = true;
            }
            case "consistent" -> {
                require(value.equals("true") || value.equals("false"), "consistent must be true or false.");
                if (value.equals("true")) {
                    atLeast(now, name, value);
                }
            }
            case "maxStaleness" -> {
                Matcher duration = DURATION.matcher(value);
                require(duration.matches(), "maxStaleness must be a number and a unit (ms, s, m or h), such as 5s.");
                double nanos =
                        Double.parseDouble(duration.group(1)) * requireNonNull(UNIT_NANOS.get(duration.group(2)));
                atLeast(now.minus(Duration.ofNanos((long) nanos)), name, value);
            }
            case "after" -> {
                for (String each : value.split(",", -1)) {
                    Matcher position = POSITION.matcher(each);
                    require(position.matches(), "after must be a source position, partition:offset, such as 2:1500.");
                    after.merge(Integer.valueOf(position.group(1)), Long.valueOf(position.group(2)), Math::max);
                }
                conditions.append("&after=").append(value);
            }
            // A misspelt condition must not pass for a plain read. Cache busters start with an underscore.
            default ->
                require(
                        name.isEmpty() || name.startsWith("_"),
                        "The parameters are after, consistent, maxStaleness and encoding, not '%s'. Write a '?' in a key as %%3F."
                                .formatted(name));
        }
    }

    private void atLeast(Moment moment, String name, String value) {
        if (levelAt.isBefore(moment)) {
            levelAt = moment;
        }
        conditions.append('&').append(name).append('=').append(value);
    }

    private static String text(String raw) {
        return new String(percentDecode(raw), UTF_8);
    }

    /** To bytes, since a key need not be text; and '+' stays '+'. The server gives one char for each byte that came. */
    private static byte[] percentDecode(String raw) {
        byte[] bytes = raw.getBytes(StandardCharsets.ISO_8859_1);
        int length = 0;
        int at = 0;
        while (at < bytes.length) {
            if (bytes[at] == '%') {
                require(
                        at + 2 < bytes.length
                                && HexFormat.isHexDigit(bytes[at + 1])
                                && HexFormat.isHexDigit(bytes[at + 2]),
                        "A '%' must be followed by two hex digits. Write a '%' in a key as %25.");
                bytes[length++] = (byte) HexFormat.fromHexDigits(raw, at + 1, at + 3);
                at += 3;
            } else {
                bytes[length++] = bytes[at++];
            }
        }
        return length == bytes.length ? bytes : Arrays.copyOf(bytes, length);
    }

    private static byte[] base64Decode(byte[] encoded) {
        try {
            return Base64.getUrlDecoder().decode(encoded);
        } catch (IllegalArgumentException e) {
            throw Problem.badRequest("The key is not base64url, which has '-' and '_' in place of '+' and '/'.");
        }
    }

    private static byte[] withinLimit(byte[] key) {
        if (key.length > LONGEST_KEY) {
            throw tooLong();
        }
        return key;
    }

    static Problem tooLong() {
        return new Problem(414, "Key too long", "A key of at most %d bytes can be looked up.".formatted(LONGEST_KEY));
    }

    private static void require(boolean holds, String rule) {
        if (!holds) {
            throw Problem.badRequest(rule);
        }
    }
}
