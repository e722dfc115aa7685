from cctcsp.engines.run import Run
from native_search.backtracking.layout import lay_out
from native_search.network.network import lower


def layout_of(instance):
    return lay_out(lower(instance, Run()), Run())
