"""Random shops, written as people might write them. This shares no code with the reader."""

import csv
import io
from dataclasses import dataclass
from datetime import date, timedelta

from tests.files.reading.helpers import workbook

KEYS = "order product step machine time setup each quantity due release weight route price client"
LANGUAGES = [
    dict(zip([*KEYS.split(), "total"], words.split("|"), strict=True))
    for words in (
        "Order|Product|Operation|Work centre|Time|Setup|min/pc|Qty|Due date|Release|Weight|Route|"
        "Price|Customer no|Total",
        "Auftrag|Artikel|Vorgang|Maschine|Dauer|Rüstzeit|min/Stk|Menge|Liefertermin|Freigabe|"
        "Gewichtung|Ablauf|Preis|Kundennummer|Summe",
        "Commande|Produit|Étape|Poste|Durée|Réglage|min/pièce|Quantité|Échéance|Arrivée|Poids|"
        "Gamme|Prix|Code client|Total",
        "Pedido|Producto|Paso|Máquina|Tiempo|Cambio|min/ud|Cantidad|Fecha de entrega|Llegada|Peso|"
        "Ruta|Precio|Cliente|Total",
        "Zlecenie|Wyrób|Operacja|Maszyna|Czas|Przezbrojenie|min/szt|Ilość|Termin|Gotowość|Waga|"
        "Marszruta|Cena|Nr klienta|Razem",
        "Sipariş|Ürün|Operasyon|Makine|Süre|Ayar|dk/adet|Miktar|Teslim tarihi|Geliş|Ağırlık|Rota|"
        "Fiyat|Müşteri no|Toplam",
        "Заказ|Изделие|Операция|Станок|Время|Наладка|мин/шт|Количество|Срок|Поступление|Вес|"
        "Маршрут|Цена|Код клиента|Итого",
        "订单|产品|工序|设备|时间|换型|分钟/件|数量|交期|到达|权重|路线|单价|客户编号|合计",
    )
]
MACHINES = (
    ["Saw", "Lathe", "Mill", "Drill", "Paint"],
    ["M1", "M2", "M3", "M4", "M5"],
    ["Säge", "Fräse", "Ofen", "Presse", "Kleben"],
    ["Trumpf", "Haas", "Okuma", "Amada", "Mazak"],
)
NAMES = (
    ["Door", "Shelf", "Table", "Stool", "Bench", "Frame", "Desk"],
    [f"WO-{number}" for number in range(101, 108)],
    [str(number) for number in (40011, 40012, 40015, 40020, 40021, 40030, 40031)],
    [f"J{number}" for number in range(1, 8)],
)
DATE_FORMS = ("%Y-%m-%d", "%d.%m.%Y", "%d/%m/%Y", "%m/%d/%Y", "%d %b %Y", "%B %d, %Y")


@dataclass
class Job:
    """A step is a machine, a set-up and a time. `facts` are due, release, weight and quantity."""

    name: str
    steps: list
    facts: dict

    def expected(self):
        count = self.facts.get("quantity", 1)
        steps = [(machine, round(setup + count * time, 6)) for machine, setup, time in self.steps]
        return self.name, steps, *(self.facts.get(key) for key in ("due", "release", "weight"))


def random_shop(random, is_line, has_setups, has_quantities):
    machines = random.choice(MACHINES)[: random.randint(3, 5)]
    keys = random.sample(["due", "release", "weight"], random.randint(0, 3))
    keys += ["quantity"] * has_quantities
    dated, halves = random.random() < 0.4, random.random() < 0.3
    jobs = []
    for place, name in enumerate(random.choice(NAMES)[: random.randint(3, 7)]):
        route = random.sample(
            machines, random.randint(2, len(machines)) if place else len(machines)
        )
        route = sorted(route, key=machines.index) if is_line else route
        steps = [
            (m, random.randint(1, 20) * has_setups, random.randint(2, 90) / (2 if halves else 1))
            for m in route
        ]
        facts = {key: random.randint(2, 200) for key in keys}
        if dated and "due" in facts:
            facts["due"] = date(2027, 3, 1) + timedelta(random.randint(0, 25))
        jobs.append(Job(name, steps, facts))
    return machines, jobs


class Writer:
    """Each layout gives sheets of rows."""

    def __init__(self, random, machines, jobs):
        self.random, self.machines, self.jobs = random, machines, jobs
        self.words = random.choice(LANGUAGES)
        self.keys = list(jobs[0].facts)
        self.has_setups = bool(jobs[0].steps[0][1])
        self.unit = self.words["each"] if "quantity" in self.keys else "min"
        self.date_form = random.choice(DATE_FORMS)
        self.noise = random.sample(["price", "client"], random.randint(0, 2))
        self.details = {job.name: self._details(job) for job in jobs}
        self.in_front = random.random() < 0.5

    def _details(self, job):
        values = (
            v.strftime(self.date_form) if isinstance(v, date) else v for v in job.facts.values()
        )
        return [*values, *(self.random.randint(10, 9999) for _ in self.noise)]

    def _table(self, headings, cells_of):
        """A job's facts stand before or after its own cells."""

        def row(name, details, own):
            return [name, *details, *own] if self.in_front else [name, *own, *details]

        about = [self.words[key] for key in (*self.keys, *self.noise)]
        rows = [row(j.name, self.details[j.name], own) for j in self.jobs for own in cells_of(j)]
        return [row(self.words["order"], about, headings), *rows]

    def _by_machine(self, job, gap):
        steps = {machine: (setup, time) for machine, setup, time in job.steps}
        return [c for m in self.machines for c in steps.get(m, (gap, gap))[not self.has_setups :]]

    def _machine_headings(self):
        pairs = ((f"{m} {self.words['setup']} (min)", f"{m} ({self.unit})") for m in self.machines)
        return [text for pair in pairs for text in pair[not self.has_setups :]]

    def _step_headings(self):
        own = [f"{self.words['setup']} (min)", f"{self.words['time']} ({self.unit})"]
        return [self.words["step"], self.words["machine"], *own[not self.has_setups :]]

    def _step_rows(self, job):
        rows = [
            [10 * k, m, *rest[not self.has_setups :]] for k, (m, *rest) in enumerate(job.steps, 1)
        ]
        return self.random.sample(rows, len(rows)) if self.random.random() < 0.3 else rows

    def wide(self):
        gap = self.random.choice(["", "-"])
        return {"A": self._table(self._machine_headings(), lambda j: [self._by_machine(j, gap)])}

    def turned(self):
        return {"A": [list(row) for row in zip(*self.wide()["A"], strict=True)]}

    def long(self):
        return {"A": self._table(self._step_headings(), self._step_rows)}

    def pairs(self):
        words, count = self.words, len(self.machines)
        headings = [
            text
            for k in range(1, count + 1)
            for text in (f"{words['machine']} {k}", f"{words['time']} {k} ({self.unit})")
        ]

        def cells(job):
            return [
                [c for m, _, t in job.steps for c in (m, t)] + [""] * 2 * (count - len(job.steps))
            ]

        return {"A": self._table(headings, cells)}

    def steps_in_one_cell(self):
        form = self.random.choice(["{}({:g})", "{} [{:g}]", "{}: {:g}"])
        arrow = self.random.choice([" -> ", " → ", "; ", " > "])
        route = f"{self.words['route']} ({self.unit})"
        return {
            "A": self._table(
                [route], lambda j: [[arrow.join(form.format(m, t) for m, _, t in j.steps)]]
            )
        }

    def route_column(self):
        mark = self.random.choice(["-", " > ", ", ", " → "])
        headings = [self.words["route"], *self._machine_headings()]
        return {
            "A": self._table(
                headings, lambda j: [[mark.join(m for m, *_ in j.steps), *self._by_machine(j, "")]]
            )
        }

    def two_matrices(self):
        top = [
            self.words["order"],
            *(f"{self.words['step']} {k + 1}" for k in range(len(self.machines))),
        ]
        sheets = {
            self.words["machine"]: [top, *([j.name, *(m for m, *_ in j.steps)] for j in self.jobs)],
            f"{self.words['time']} (min)": [
                top,
                *([j.name, *(t for *_, t in j.steps)] for j in self.jobs),
            ],
        }
        return sheets | ({"B": self._table([], lambda _: [[]])} if self.keys else {})

    def orders_and_routings(self):
        product = {job.name: f"P{7 * place + 3}" for place, job in enumerate(self.jobs)}
        routings = [
            [product[j.name], *row] for j in reversed(self.jobs) for row in self._step_rows(j)
        ]
        sheets = [
            ("A", self._table([self.words["product"]], lambda job: [[product[job.name]]])),
            ("B", [[self.words["product"], *self._step_headings()], *routings]),
        ]
        return dict(self.random.sample(sheets, 2))


def as_files(random, sheets):
    """A workbook or text files, with a title above each table, or an empty column before it."""
    title = random.choice([[], [["Acme Ltd"], []], [["Plan 12"]]])
    indent = [""] * (random.random() < 0.2)
    sheets = {name: [*title, *([*indent, *row] for row in rows)] for name, rows in sheets.items()}
    if random.random() < 0.06:
        return [("book.xlsx", workbook(sheets))]
    separator = random.choice(",;\t")
    files = []
    for name, rows in sheets.items():
        text = io.StringIO()
        mark = "," if separator == ";" else "."
        cells = (
            [f"{c:g}".replace(".", mark) if isinstance(c, float) else c for c in row]
            for row in rows
        )
        csv.writer(text, delimiter=separator).writerows(cells)
        files.append(
            (f"{name}.csv", text.getvalue().encode(random.choice(["utf-8-sig", "utf-16"])))
        )
    return files
