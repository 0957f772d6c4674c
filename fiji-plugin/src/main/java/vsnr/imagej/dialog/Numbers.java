package vsnr.imagej.dialog;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers for the eye. */
final class Numbers {
    private Numbers() {
    }

    /** To so many significant digits, with a decimal point in every locale. NaN is blank. */
    static String rounded(double value, int digits) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "" : "inf";
        }
        BigDecimal number = BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
        return Math.abs(value) >= 1e6 || Math.abs(value) < 1e-4 ? number.toString() : number.toPlainString();
    }
}
