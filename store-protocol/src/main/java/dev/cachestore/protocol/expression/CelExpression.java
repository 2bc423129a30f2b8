package dev.cachestore.protocol.expression;

import static java.util.stream.Collectors.joining;

import dev.cachestore.protocol.limits.Limit;
import dev.cel.bundle.Cel;
import dev.cel.bundle.CelFactory;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelFunctionDecl;
import dev.cel.common.CelIssue;
import dev.cel.common.CelOptions;
import dev.cel.common.CelOverloadDecl;
import dev.cel.common.CelValidationException;
import dev.cel.common.types.CelKind;
import dev.cel.common.types.CelType;
import dev.cel.common.types.ListType;
import dev.cel.common.types.MapType;
import dev.cel.common.types.SimpleType;
import dev.cel.extensions.CelExtensions;
import dev.cel.extensions.CelStringExtensions.Function;
import dev.cel.parser.CelStandardMacro;
import dev.cel.runtime.CelEvaluationException;
import dev.cel.runtime.CelFunctionBinding;
import dev.cel.runtime.CelRuntime;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A compiled filter or transform. Safe from any thread. */
public final class CelExpression {
    private static final CelOptions OPTIONS = CelOptions.current()
            .enableHeterogeneousNumericComparisons(true)
            .maxExpressionCodePointSize(Limit.EXPRESSION_CHARACTERS.max())
            .comprehensionMaxIterations(Limit.EXPRESSION_COST.max())
            .maxRegexProgramSize(1000)
            .build();

    private static final Cel CEL = environment();

    private final CelRuntime.Program program;

    private CelExpression(CelRuntime.Program program) {
        this.program = program;
    }

    /** Throws IllegalArgumentException, whose message gives the position of the first mistake. */
    public static CelExpression filter(String text) {
        return compile(text, true);
    }

    /** Throws as {@link #filter} does. */
    public static CelExpression transform(String text) {
        return compile(text, false);
    }

    /** Takes and gives CEL's own values. Throws IllegalArgumentException if it fails, or costs too much. */
    public Object evaluate(Object key, Object value, Map<String, String> headers, Instant timestamp) {
        EvaluationCost cost = new EvaluationCost();
        try {
            return program.trace(Map.of("key", key, "value", value, "headers", headers, "timestamp", timestamp), cost);
        } catch (CelEvaluationException e) {
            throw new IllegalArgumentException(
                    String.valueOf((e.getCause() instanceof IllegalArgumentException ours ? ours : e).getMessage())
                            .replaceFirst("^evaluation error( at <input>:\\d+)?: ", ""),
                    e);
        } finally {
            cost.requireWithinLimit(); // CEL's || and && swallow errors, this one too.
        }
    }

    private static CelExpression compile(String text, boolean mustBeBool) {
        if (text.codePointCount(0, text.length()) > Limit.EXPRESSION_CHARACTERS.max()) {
            throw new IllegalArgumentException("it is over " + Limit.EXPRESSION_CHARACTERS.max() + " characters long");
        }
        try {
            CelAbstractSyntaxTree tree = CEL.compile(text).getAst();
            if (mustBeBool
                    && !Set.of(CelKind.BOOL, CelKind.DYN)
                            .contains(tree.getResultType().kind())) {
                throw new IllegalArgumentException("line 1, column 1: it gives %s, and a filter must give bool"
                        .formatted(tree.getResultType().name()));
            }
            return new CelExpression(CEL.createProgram(tree));
        } catch (CelValidationException e) {
            CelIssue first = e.getErrors().get(0);
            throw new IllegalArgumentException(
                    "line %d, column %d: %s"
                            .formatted(
                                    Math.max(1, first.getSourceLocation().getLine()),
                                    Math.max(0, first.getSourceLocation().getColumn()) + 1,
                                    first.getMessage().replace(" (in container '')", "")),
                    e);
        } catch (CelEvaluationException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    private static Cel environment() {
        // These three can square their input before any cost is counted. Two come back with a bound.
        Set<Function> bounded = EnumSet.complementOf(EnumSet.of(Function.REPLACE, Function.JOIN, Function.FORMAT));
        CelType text = SimpleType.STRING;
        return CelFactory.plannerCelBuilder()
                .setOptions(OPTIONS)
                .setStandardMacros(CelStandardMacro.STANDARD_MACROS)
                .addVar("key", SimpleType.DYN)
                .addVar("value", SimpleType.DYN)
                .addVar("headers", MapType.create(text, text))
                .addVar("timestamp", SimpleType.TIMESTAMP)
                .addCompilerLibraries(CelExtensions.strings(bounded), CelExtensions.optional())
                .addRuntimeLibraries(CelExtensions.strings(bounded), CelExtensions.optional())
                .addFunctionDeclarations(
                        CelFunctionDecl.newFunctionDeclaration(
                                "replace", CelOverloadDecl.newMemberOverload("replace", text, text, text, text)),
                        CelFunctionDecl.newFunctionDeclaration(
                                "join", CelOverloadDecl.newMemberOverload("join", text, ListType.create(text), text)))
                .addFunctionBindings(
                        CelFunctionBinding.from(
                                "replace",
                                List.of(String.class, String.class, String.class),
                                texts -> replace(texts[0].toString(), texts[1].toString(), texts[2].toString())),
                        CelFunctionBinding.from("join", List.class, String.class, CelExpression::join))
                .build();
    }

    private static String replace(String text, String old, String replacement) {
        long places = old.isEmpty()
                ? text.length() + 1L
                : (text.length() - text.replace(old, "").length()) / old.length();
        EvaluationCost.requireAffordable(places * replacement.length());
        return text.replace(old, replacement);
    }

    private static String join(List<?> parts, String separator) {
        EvaluationCost.requireAffordable((long) parts.size() * separator.length());
        return parts.stream().map(String::valueOf).collect(joining(separator));
    }
}
