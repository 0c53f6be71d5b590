import warnings

import pytest


@pytest.mark.parametrize("module", ["engine.files.database", "pages.home"])
@pytest.mark.parametrize("kind", [DeprecationWarning, FutureWarning, EncodingWarning])
def test_a_warning_that_our_code_earns_fails_the_test(kind, module):
    with pytest.raises(kind):
        warnings.warn_explicit("old", kind, "file.py", 1, module)
