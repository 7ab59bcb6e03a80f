package driver;

import java.util.Arrays;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.CharSetUtils;
import org.apache.commons.lang3.Conversion;
import org.apache.commons.lang3.StringEscapeUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.builder.CompareToBuilder;
import org.apache.commons.lang3.builder.HashCodeBuilder;
import org.apache.commons.lang3.math.Fraction;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.lang3.mutable.MutableInt;
import org.apache.commons.lang3.text.StrBuilder;
import org.apache.commons.lang3.text.StrSubstitutor;
import org.apache.commons.lang3.text.StrTokenizer;
import org.apache.commons.lang3.text.WordUtils;
import org.apache.commons.lang3.time.DurationFormatUtils;

/** Five small uses of Commons Lang. The argument chooses one. */
public class Drivers {
    private static final String SENTENCE = "the quick brown fox  jumps over the lazy dog";

    public static void main(String[] arguments) {
        switch (arguments[0]) {
            case "strings" -> strings();
            case "arrays" -> arrays();
            case "numbers" -> numbers();
            case "builders" -> builders();
            default -> text();
        }
    }

    private static void strings() {
        for (String word : StringUtils.split(SENTENCE, ' ')) {
            System.out.println(StringUtils.center(StringUtils.capitalize(word), 9, "*-"));
            System.out.println(StringUtils.getLevenshteinDistance(word, "other"));
        }
        System.out.println(StringUtils.abbreviateMiddle(SENTENCE, "...", 20));
        System.out.println(StringUtils.replace(SENTENCE, "the", "a"));
        String[] animals = {"fox", "dog"};
        System.out.println(StringUtils.replaceEach(SENTENCE, animals, new String[] {"hen", "cat"}));
        System.out.println(StringUtils.normalizeSpace(SENTENCE));
        System.out.println(StringUtils.countMatches(SENTENCE, "o"));
        System.out.println(StringUtils.difference(SENTENCE, "the quiet"));
        System.out.println(StringUtils.swapCase(StringUtils.rotate(SENTENCE, 7)));
        System.out.println(StringUtils.substringBetween(SENTENCE, "quick", "fox"));
    }

    private static void arrays() {
        int[] numbers = ArrayUtils.addAll(new int[] {5, 3, 8}, 1, 9, 3, 7);
        ArrayUtils.shift(numbers, 3);
        ArrayUtils.reverse(numbers, 1, 5);
        numbers = ArrayUtils.insert(2, numbers, 4, 4);
        numbers = ArrayUtils.removeAll(numbers, 0, 6);
        numbers = ArrayUtils.removeElements(numbers, 4, 9);
        System.out.println(Arrays.toString(ArrayUtils.subarray(numbers, 1, 4)));
        System.out.println(ArrayUtils.isSorted(numbers) + " " + ArrayUtils.lastIndexOf(numbers, 3));
    }

    private static void numbers() {
        Fraction sum = Fraction.ZERO;
        for (int denominator = 2; denominator < 8; denominator++) {
            sum = sum.add(Fraction.getFraction(1, denominator));
        }
        System.out.println(sum.multiplyBy(Fraction.getFraction("1 2/3")).toProperString());
        System.out.println(Fraction.getFraction(0.375).pow(2));
        for (String spelled : new String[] {"0x1F", "-12.5e2", "77L", "1..2"}) {
            System.out.println(NumberUtils.isCreatable(spelled) ? NumberUtils.createNumber(spelled) : 0);
        }
        System.out.println(NumberUtils.max(new int[] {4, 11, 6}));
        System.out.println(Conversion.hexToInt("a1f", 0, 0, 0, 3));
        System.out.println(DurationFormatUtils.formatDuration(93_784_005L, "d'd' HH:mm:ss.SSS"));
    }

    private static void builders() {
        MutableInt total = new MutableInt(3);
        total.add(new HashCodeBuilder(17, 37).append(42).append(new long[] {1, 2}).toHashCode());
        System.out.println(total.incrementAndGet());
        System.out.println(new CompareToBuilder().append(1, 1).append("a", "b").toComparison());
        StrBuilder builder = new StrBuilder(4).append(SENTENCE).append(12);
        builder.insert(4, "very ").replaceAll("o", "0").deleteFirst("lazy ").trim().reverse();
        System.out.println(builder.appendFixedWidthPadLeft("end", 6, '.'));
    }

    private static void text() {
        System.out.println(WordUtils.wrap(WordUtils.capitalizeFully(SENTENCE), 16));
        System.out.println(WordUtils.initials(SENTENCE));
        System.out.println(StringEscapeUtils.unescapeJava(StringEscapeUtils.escapeJava("\t\"\u00e4")));
        System.out.println(StrTokenizer.getCSVInstance("a, \"b,c\" ,d").getTokenList());
        System.out.println(StrSubstitutor.replace("${a} and ${b:-none}", java.util.Map.of("a", "one")));
        System.out.println(CharSetUtils.squeeze(SENTENCE, " a-m"));
    }
}
