"""Home: drop a file, or pick a problem."""

import streamlit as st

from engine.problems import VARIANTS, problem_for
from pages.ui.answer.charts import fetch_chart_script
from pages.ui.source.upload import home_drop

st.title("twoshop", anchor=False)
st.write(
    "Find the best order for jobs that pass through two machines, with proof that no order is "
    "better."
)
home_drop()
st.subheader("Or start from a solved example", anchor=False)
cards = [(v, problem_for(v).title, problem_for(v).question) for v in VARIANTS]
cards.append(
    ("studies", "Studies", "How good is a heuristic over many instances, and how bad can it get?")
)
boxes = [box for _ in range(0, len(cards), 3) for box in st.columns(3, border=True)]
for box, (page, title, question) in zip(boxes, cards, strict=False):
    with box:
        st.markdown(f"**{title}**")
        st.container(height="stretch").write(question)
        st.page_link(f"{page}.py", label=f"Open {title.lower()} →")
fetch_chart_script()
