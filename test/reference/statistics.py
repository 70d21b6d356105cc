"""Writes statistics.json: tails and tests from SciPy, statsmodels and scikit-learn, with and without ties."""
import json
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from scipy import special, stats
from sklearn.metrics import roc_auc_score, roc_curve
from statsmodels.stats.multicomp import pairwise_tukeyhsd

rng = np.random.default_rng(1)


def sample(size, shift, digits):
    return np.round(rng.normal(shift, 2, size), digits).tolist()


def two_samples(test, m, n, digits):
    a, b = sample(m, 0, digits), sample(n, 1.2, digits)
    result = test(a, b)
    return {"a": a, "b": b, "statistic": result.statistic, "p": result.pvalue}


def signed_rank(a, b):
    """SciPy 1.15's choice of method, spelt out so that older versions give the same."""
    d = np.subtract(a, b)
    if len(set(np.abs(d)) - {0}) == len(d):
        return stats.wilcoxon(d)
    result = stats.wilcoxon(d, method="approx")
    if len(d) <= 13:
        positive_ranks = lambda d: stats.rankdata(np.abs(d))[d > 0].sum()
        exact = stats.permutation_test([d[d != 0]], positive_ranks, permutation_type="samples")
        return SimpleNamespace(statistic=result.statistic, pvalue=exact.pvalue)
    return result


def groups(sizes, digits):
    values = [sample(size, 0.9 * index, digits) for index, size in enumerate(sizes)]
    anova = stats.f_oneway(*values)
    tukey = pairwise_tukeyhsd(np.concatenate(values), np.repeat(range(len(sizes)), sizes))
    return {"groups": values, "f": anova.statistic, "p": anova.pvalue,
            "differences": tukey.meandiffs.tolist(), "tukeyP": tukey.pvalues.tolist()}


def roc(digits):
    positives, negatives = sample(14, 2, digits), sample(11, 0, digits)
    truth, scores = [1] * 14 + [0] * 11, positives + negatives
    fpr, tpr, thresholds = roc_curve(truth, scores, drop_intermediate=False)
    return {"positives": positives, "negatives": negatives, "auc": roc_auc_score(truth, scores),
            "fpr": fpr.tolist(), "tpr": tpr.tolist(), "threshold": thresholds[np.argmax(tpr - fpr)]}


reference = {
    "logGamma": [[x, special.gammaln(x)] for x in (0.1, 0.5, 3.3, 15, 400.5)],
    "normal": [[z, stats.norm.sf(z)] for z in (-2, 0.3, 2.9, 3.1, 9, 30)],
    "t": [[t, df, stats.t.sf(t, df)] for t, df in ((-1.5, 4), (0.2, 1), (5.2, 330), (14, 20000.5))],
    "f": [[f, a, b, stats.f.sf(f, a, b)] for f, a, b in ((0.4, 2, 9), (3, 1, 1), (12, 3, 330), (60, 9, 5000))],
    "range": [[q, k, df, stats.studentized_range.sf(q, k, df)] for q, k, df in ((1, 2, 1), (9, 3, 2), (4, 8, 30), (3.5, 3, 5000))],
    "rankSum": [two_samples(stats.mannwhitneyu, *case) for case in ((5, 7, 3), (4, 30, 3), (6, 6, 0), (15, 20, 3), (25, 18, 0))],
    "signedRank": [two_samples(signed_rank, n, n, digits) for n, digits in ((9, 3), (30, 4), (10, 0), (25, 0), (55, 4))],
    "anova": [groups((8, 8, 8), 2), groups((5, 12, 7, 9), 0)],
    "roc": [roc(3), roc(0)],
    "greater": [two_samples(lambda a, b: stats.wilcoxon(a, b, alternative="greater"), n, n, 4) for n in (9, 60)],
}
Path(__file__).with_suffix(".json").write_text(json.dumps(reference) + "\n")
