/* The numbers that steer the search for the likelihood's peak, each with its reason. The starts
 * themselves are in the tables of starts.c. Gains and tolerances are in log-likelihood.
 *
 * They were chosen on fits of real series, and none is delicate. After changing one, run
 * bench/test_peaks.py and bench/test_arima_speed.py. */
#ifndef WOLD_TUNING_H
#define WOLD_TUNING_H

/* ---- When a local search ends ---- */

/* With this little left to gain, peaks can be ranked. Only the winner is then polished. */
#define RANKING_TOLERANCE 1e-4
/* A reduced model only supplies starts, so it can be rough. */
#define REDUCED_TOLERANCE 0.03
/* Information criteria of rival orders rarely differ by less. */
#define SELECTION_TOLERANCE 1e-3
/* The polish ends here, or at the objective's rounding error if that is larger. */
#define POLISH_TOLERANCE 1e-9
/* The paths for seasons sum over more terms, and their last digits cost many steps on a long
 * series. */
#define POLISH_TOLERANCE_PER_VALUE 2e-12
/* A predicted gain below this many rounding errors may be the noise of the finite differences. */
#define LEAST_GAIN_IN_ERRORS 10
/* A Hessian vouches for a minimum only within this of the point where it was measured. */
#define HESSIAN_REACH 1e-3
/* A polish that stalls has converged unless its last Hessian promised this much more, which is well
 * past what that Hessian can vouch for. */
#define LARGEST_GAIN_LEFT (10 * HESSIAN_REACH)
/* The median search takes 15 steps. One that takes this many is crawling along a ridge. */
#define MOST_STEPS 400

/* A search is abandoned when its recent and predicted gains are below this share of its distance
 * from the best peak. Its first steps say too little to judge by. */
#define HOPELESS_SHARE 0.03
#define STEPS_BEFORE_JUDGING 3

/* A search is also abandoned when it is heading for the best peak: it is at most this far below or
 * above it, and within this many standard errors in every coordinate. */
#define JOINING_BELOW 2
#define JOINING_ABOVE 1e-3
#define JOINING_DISTANCE 0.5
/* A peak that took longer to reach lies on a ridge, where another search may get further. */
#define MOST_STEPS_TO_A_SHARP_PEAK 25

/* At long periods, only the Kalman filter can score a regular and a seasonal MA root that meet on
 * the unit circle, and it may take minutes. A further start that leads there is abandoned unless it
 * is already this far above the best peak, which is more than chance gives. */
#define GAIN_WORTH_A_SLOW_SEARCH 10

/* ---- How accurate the likelihood must be ---- */

/* The finite differences of the optimiser can bear this much rounding error. */
#define SEARCH_ACCURACY 1e-5
/* A reported log-likelihood is at least this accurate, if any path can be. */
#define REPORTED_ACCURACY 1e-7
/* The sine and its scaling round a partial autocorrelation by at most this many
 * machine epsilons. */
#define PACF_ROUNDING 4
/* Cutting an impulse response short changes the likelihood smoothly, which the optimiser does not
 * notice. So it may do so by this much while peaks are ranked, and by this much in the polish. */
#define RANKING_BIAS 3e-3
#define POLISH_BIAS 1e-6
/* Past this error a fit cannot be vouched for, and is NOT_CONVERGED. */
#define LARGEST_VOUCHED_ERROR 0.01
/* With several AR roots next to the unit circle, a search would follow rounding errors. So a model
 * is out of bounds past this error for each value, and is not selected past a tenth of it. */
#define LARGEST_ERROR_PER_VALUE 1e-6
#define LARGEST_SELECTED_ERROR_PER_VALUE 1e-7

/* ---- The optimiser. Coordinates are angles, and a column of Z is about a standard error. ---- */

/* A longer step could pass over a peak, and a column longer than a half turn says nothing. */
#define LONGEST_STEP 0.4
#define LONGEST_COLUMN 4
/* BFGS updates drift on a curved ridge, so the Hessian is measured again this often. */
#define STEPS_BETWEEN_HESSIANS 30
/* In more dimensions, the cross differences of a Hessian cost more than the steps they save. */
#define LARGEST_FULL_HESSIAN 32
/* Flatter directions count as this curved, which bounds the next step along them. */
#define LEAST_CURVATURE 0.1
/* A curvature below this is a ridge top and not noise. The gradient there may be 0, so the search
 * is pushed off with at least this slope. */
#define RIDGE_CURVATURE (-0.05)
#define RIDGE_PUSH 0.3
/* Powell's damping keeps this share of the expected curvature, so that Z stays regular. */
#define LEAST_CURVATURE_SHARE 0.3
/* Armijo's condition, with its usual constant. Each backtrack shortens a step at most tenfold. */
#define SUFFICIENT_DECREASE 1e-4
#define MOST_BACKTRACKS 8
#define SHORTEST_BACKTRACK 0.1
/* The weight of the last step in the running average of gains, which so spans two or three. */
#define PROGRESS_WEIGHT 0.4
/* Finite differences grow with the root of the rounding error, which balances it against their
 * truncation error, but stay between these lengths. A first difference is then off by about that
 * root, and a second difference, which divides by the step's square, by 1% of a unit curvature. */
#define GRADIENT_STEP_FACTOR 2
#define HESSIAN_STEP_FACTOR 20
#define SHORTEST_GRADIENT_STEP 1e-5
#define LONGEST_GRADIENT_STEP 0.03
#define SHORTEST_HESSIAN_STEP 1e-3
#define LONGEST_HESSIAN_STEP 0.1
/* The rounding error that is assumed of an objective until it has been evaluated. */
#define UNKNOWN_ERROR 1e-7

/* ---- Roots that are not outside the unit circle ---- */

/* A start's roots are pushed out by this share, which is doubled until they are outside. On the
 * circle the slope is 0, so a smaller push would leave the search stuck there. A polynomial that
 * needs the largest push says nothing about the series, and starts at 0. */
#define FIRST_PUSH 0.01
#define LARGEST_PUSH 100
/* The bisection for a listed MA polynomial's smallest root looks no nearer 0 than this, which ends
 * it if a coefficient is not finite. It goes on almost to rounding, since the optimiser takes
 * differences of the result. */
#define SMALLEST_PUSHED_ROOT 1e-9
#define ROOT_MODULUS_TOLERANCE 1e-14

/* ---- Hannan and Rissanen's start ---- */

/* The long autoregression has this many lags more than the model has coefficients, and fewer for a
 * season, whose lags are far apart. Each extra lag needs this many values. */
#define EXTRA_AR_LAGS 12
#define EXTRA_SEASONAL_AR_LAGS 4
#define VALUES_PER_EXTRA_LAG 8
/* Enough lag products for an MA root up to about 0.45. One pass for all is cheaper than two. */
#define USUAL_LAGS 48
/* Where AR and MA roots cancel, the regression is singular, and a pivot below this is rounding. */
#define LEAST_START_PIVOT 1e-9

/* ---- Where complex pairs are put ---- */

/* A peak among this many ordinates at either end is left to the real pairs. */
#define REAL_PAIR_ORDINATES 2
/* A peak spills over a few ordinates, and on a long series over a share of all frequencies. That
 * much is wiped out on each side, so that the next peak is another one. */
#define LEAST_PEAK_REACH 4
#define PEAK_REACH_SHARE (1.0 / 256)
/* Single ordinates are often near 0 by chance, so a trough has this many more than its share. */
#define LEAST_TROUGH_ORDINATES 3

/* ---- Which starts are skipped ---- */

/* A pair of roots whose removal loses more than this for each value explains most of the variance,
 * so it is not a nearly cancelling pair. */
#define LARGEST_PAIR_LOSS_PER_VALUE 0.5
/* A needless AR root draws an MA root at least this close to the unit circle. */
#define DRAWN_MA_RADIUS 1.01

/* Up to this length chance peaks rival the true one, and further starts often find a higher. */
#define LONGEST_MANY_PEAKED 500

/* Shorter series try every start: it costs little, and their periodograms prove little. */
#define SHORTEST_SCREENED 2000
/* With an impulse response longer than this, a Fourier transform is the cheaper way to screen. */
#define LONGEST_QUICK_MEMORY 400
/* Screening needs only a few digits, so it follows this share of an impulse response. */
#define SCREENED_MEMORY_SHARE 0.5
/* Without a transform, broad bands are measured by up to this many residual autocorrelations. Fewer
 * than the fewest would make a band wider than a quarter of all frequencies, and so no longer one
 * at an end. */
#define RESIDUAL_LAGS 16
#define FEWEST_BAND_LAGS 4
/* Narrow bands are measured by the variance of sums over blocks. Shorter blocks would cost more,
 * for bands that the autocorrelations nearly reach, and fewer blocks give no variance to
 * speak of. */
#define SHORTEST_BLOCK 64
#define FEWEST_BLOCKS 4
/* If Whittle's sum of squares is this many times the exact one, the periodogram leaks from the ends
 * of the series and may hide a band. */
#define LEAKAGE_RATIO 1.01
/* The best of n bands gains about log n by chance. Residuals are white up to this much more. */
#define WHITENESS_MARGIN 6

/* With white residuals, a new use of a pair can win only if it gains what the present use does. A
 * pair fits a peak, and above all a trough, better than a flat band does, hence these factors and
 * margins on the band's gain. */
#define PEAK_GAIN_FACTOR 1.5
#define TROUGH_GAIN_FACTOR 3.5
#define BAND_GAIN_MARGIN 0.5
#define COMPLEX_GAIN_MARGIN 6
/* If the present pair gains less than this, chance alone may favour any real pair. */
#define CHANCE_GAIN 3
/* A real pair imitates a band when its spectrum turns at this share of the band's width. Deeper
 * troughs than this level would put its MA root on the unit circle. */
#define BAND_CORNER_SHARE 0.6
#define LOWEST_BAND_LEVEL 0.01

/* With fewer values or cycles, the seasonal coefficients move too much with the regular ones for a
 * scout to judge a start. */
#define SHORTEST_SCOUTED 5000
#define FEWEST_SCOUTED_CYCLES 20
/* With that many, a season already past these coefficients is where the start for a fixed one
 * leads. */
#define NEARLY_FIXED_SEASON_AR 0.95
#define NEARLY_FIXED_SEASON_MA (-0.5)
/* A scout is trusted only if it finds the best peak within these steps of where the whole model has
 * it. */
#define MOST_SCOUT_STEPS_HOME 6
/* The seasonal coefficients could win back this much of a lower peak's distance. */
#define SCOUT_MARGIN 50
#define SCOUT_MARGIN_PER_VALUE 0.02

/* ---- A search with gaps or regressors ---- */

/* On a shorter series the exact likelihood is cheap, and its peaks are too close for a guide to
 * rank. */
#define SHORTEST_GUIDED 1000
/* With more gaps or regressors, a guide says more about the model that made it than about
 * the data. */
#define LARGEST_GUIDED_GAP_SHARE 0.25
#define VALUES_PER_GUIDED_REGRESSOR 20
/* A guide needs little accuracy. It is given up if it costs this many passes of the Kalman filter,
 * since a search takes a few guides or some hundred passes. */
#define COMPLETION_BIAS 0.1
#define COMPLETION_BUDGET 20
/* A guide has settled when a new one moves the peak by less than a random filling of the
 * gaps does. */
#define SETTLED_GUIDE_GAIN 0.5
/* Without gaps, the rounds go on to this gain. If they take more than a few, they are slower than a
 * search on the exact likelihood. */
#define ALTERNATION_TOLERANCE 1e-7
#define MOST_GUIDE_ROUNDS 8
/* Among scattered gaps a guide settles in two or three rounds. */
#define FAITHFUL_GUIDE_ROUNDS 4
/* How far a guide may misjudge the difference between two peaks. */
#define GUIDE_MARGIN 2
#define GUIDE_MARGIN_PER_REGRESSOR 1
#define GUIDE_MARGIN_PER_GAP 1
/* What a rival may still gain in exact likelihood from a guide of its own, beside the first two. */
#define EXACT_MARGIN_PER_GAP 0.2
/* Searches that end this close have found the same peak. */
#define SAME_PEAK 0.02
/* The exact steps after a guide are costly. So when this little is left, and it is this small a
 * share of the last step's gain, one more is taken unchecked, if it is short enough for the
 * quadratic model. */
#define REFINING_TOLERANCE 3e-3
#define FAST_CONVERGENCE 0.02
#define LONGEST_UNCHECKED_STEP 0.01
#define REFINING_BIAS 1e-4
#define MOST_REFINING_STEPS 10
/* An MA root this near the unit circle may be resting on a ridge top. */
#define FLAT_MA_RADIUS 1.0001

/* ---- The thorough search ---- */

/* Two fits of one peak can differ by this much, so a smaller gain does not replace a fit. */
#define NESTED_TOLERANCE 1e-6
/* A nested fit's MA roots are moved this far off the unit circle, where angles can be found for
 * them. The likelihood is flat there, so next to nothing is lost. */
#define LEAST_START_PULL 1e-6

/* ---- The choice of orders ---- */

/* Forecasts from a root nearer the unit circle are unreliable. Hyndman and Khandakar's 1.01 would
 * rule out the nearly fixed seasons of hourly series. */
#define LEAST_SELECTED_RADIUS 1.001
/* An MA root that undoes a seasonal difference is held here instead, just beyond that limit. */
#define HELD_RADIUS 1.001001
/* The likelihood is flat next to the unit circle, so a root within this radius may still be on its
 * way there. Its search goes on to this tolerance before the model is judged. */
#define DOUBTFUL_RADIUS 1.02
#define DOUBTFUL_TOLERANCE 1e-6
/* The stepwise search seldom tries more than 50 orders. */
#define MOST_CANDIDATES 200
/* A mean that holds this share of the sum of squares is not in question. */
#define CERTAIN_MEAN_SHARE 0.9

#endif
