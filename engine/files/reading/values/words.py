"""Words that headings use, by meaning. A heading in any other language is judged by its cells."""

import re
import unicodedata

_MEANINGS = {
    "job": """job jobs task tasks order orders part parts item items product products article
        workpiece lot batch sku project wo auftrag auftrage auftragsnummer auftragsnr aufgabe teil
        artikel produkt tache taches travail commande piece produit trabajo tarea pedido orden
        pieza producto tarefa trabalho peca produto ordem lavoro commessa ordine prodotto pezzo
        zadanie zadania zlecenie czesc detal ukol uloha zakazka taak opdracht jobb uppgift tyo
        tehtava munka feladat siparis pekerjaan работа работы задание задача заказ деталь детали
        изделие робота завдання εργασια 工件 作业 任务 订单 产品 零件 作業 訂單 ジョブ 仕事 製品
        작업 주문 제품 مهمة עבודה""",
    "name": """name names title bezeichnung nom nombre nome nazwa nazev naam namn navn nimi
        nev adi nama название наименование имя назва ονομα 名称 名稱 名前 品名 이름 اسم שם""",
    "serial": """id no nr num number index idx row code ref lp pos sn unnamed # № nummer numero
        numer cislo номер пп 序号 编号 編號 番号 번호""",
    "machine": """machine machines mach mc station workstation resource workcenter workcentre
        center centre processor equipment maschine maschinen anlage arbeitsplatz poste maquina
        macchina maszyna maszyny stanowisko stroj maskin kone gep makine mesin станок станка
        станке станки машина машины машине верстат μηχανη 机器 设备 机床 機器 機械 マシン 기계
        설비 آلة מכונה""",
    "step": """step steps stage stages operation operations op seq sequence phase schritt stufe
        arbeitsgang vorgang etape etapa paso operacion operacao fase operazione etap operacja krok
        операция этап шаг 工序 阶段 工程 공정""",
    "route": "route routes routing itinerary ablauf gamme ruta percorso маршрут 路线",
    "time": """time times duration length processing proc runtime zeit dauer bearbeitungszeit
        temps duree tiempo duracion tempo duracao durata czas cas doba tijd duur tid aika ido sure
        waktu время длительность час χρονος 时间 工时 时长 時間 시간 وقت זמן""",
    "weight": """weight weights wt importance penalty gewicht gewichtung poids peso waga vaha vikt
        paino suly agirlik bobot вес вага штраф βαρος 权重 權重 重み 가중치""",
    "priority": """priority prio value profit cost costs prioritat wert priorite valeur
        prioridad prioridade valor priorita priorytet приоритет 优先级 優先度""",
    "due": """due duedate deadline termin liefertermin frist fallig falligkeit echeance delai
        entrega plazo vencimiento prazo scadenza срок термін 交期 交货期 截止 納期 납기""",
    "release": "release ready arrival freigabe llegada поступление 到达 释放",
    "tail": "tail",
    "redo": "redo",
    "splittable": "splittable",
    "crossable": "crossable",
    "min": """min minimum minimal lower low lo lb shortest best optimistic minimo minimale мин
        минимум минимальное нижняя 最小 最短 下限 최소""",
    "max": """max maximum maximal upper high hi ub longest worst pessimistic maximo massimo maks
        maximale макс максимум максимальное верхняя 最大 最长 最長 上限 최대""",
    "nominal": "nominal base planned expected typical likely soll номинал номинальное",
    "deviation": """deviation dev sd stdev stddev sigma delta overrun delay abweichung ecart
        desviacion desvio odchylenie отклонение 偏差""",
    "tolerance": "± tolerance toleranz tolerancia tolerancja допуск 公差",
    "total": """total totals sum subtotal σ summe gesamt gesamtzeit insgesamt zwischensumme somme
        totaux suma soma totale somma razem ogolem lacznie celkem soucet totaal summa totalt
        yhteensa osszesen toplam jumlah итого всего сумма разом всього συνολο 合计 总计 总和 小计
        合計 總計 小計 합계 총계 المجموع""",
    "average": """average avg mean median mittelwert durchschnitt moyenne promedio media srednia
        среднее 平均 평균""",
    "start": """start starts begin begins from beginn anfang von debut inicio desde inizio
        poczatek od zacatek van начало от початок 开始 開始 시작""",
    "end": """end ends finish until till to stop ende bis fin hasta fim fine koniec konec do einde
        tot конец окончание до кінець 结束 結束 終了 종료""",
    "other": """qty quantity count pcs pieces amount price week year month date rank menge
        anzahl stuck stuckzahl preis kosten datum kw quantite prix cantidad precio fecha
        quantidade quantita ilosc cena koszt количество кол цена дата 数量 单价 日期 수량 kg""",
    "unit": "unit units uom einheit unite unidad unidade jednostka ед единица 单位 単位 단위",
    "remark": """note notes comment comments remark remarks status source reason bemerkung
        bemerkungen kommentar notiz hinweis remarque remarques commentaire nota notas comentario
        observaciones observacoes uwagi poznamka примечание примечания
        комментарий 备注 備考 비고""",
    "downtime": """downtime downtimes down maintenance outage outages unavailable unavailability
        breaks windows stillstand wartung ausfall ausfallzeiten arret arrets parada paradas
        mantenimiento manutencao manutenzione przestoj przestoje простой простои ремонт 停机 维护
        停止 정비""",
    "process": """cut cutting sew sewing press printing binding bindery drill drilling lathe
        turning mill milling saw sawing grind grinding weld welding paint painting sanding polish
        polishing assembly packing packaging wash washing drying oven baking mixing finishing
        inspection testing""",
    "filler": """of the on at in for per work grand all and p j i de del la le du des der die
        auf na w на в""",
}

SECONDS = {"s": 1, "min": 60, "h": 3600, "days": 86400}
_UNITS = {
    "s": "s sec secs second seconds sek sekunden secondes seg segundos с сек секунд 秒 초",
    "min": """m min mins minute minutes minuten minutos minuti minut minuty mn dk мин минут
        минуты хв 分 分钟 分鐘 분""",
    "h": """h hr hrs hour hours std stunden heure heures hora horas ore godz godziny hod uur
        ч час часа часов часы год 小时 小時""",
    "days": "d day days tag tage jour jours dia dias giorni dni дн день дня дней дни 天 日 일",
}

# As a whole heading, in lower case, these are the notation of textbooks.
SYMBOLS = {
    **dict.fromkeys(("w", "wj", "wi"), "weight"),
    **dict.fromkeys(("d", "dj", "di"), "due"),
    **dict.fromkeys(("r", "rj", "ri"), "release"),
    **dict.fromkeys(("i", "j", "n"), "serial"),
    **dict.fromkeys(("p", "t"), "time"),
}
# Before a number, as in M1 or J12.
INITIALS = {"m": "machine", "м": "machine", "j": "job", "p": "time", "t": "time"}

YES = {"yes", "y", "true", "1", "x", "ja", "wahr", "oui", "vrai", "si", "sim", "tak", "да", "是"}
NO = {"no", "n", "false", "0", "nein", "falsch", "non", "faux", "nao", "nie", "нет", "否"}


def fold(text: str) -> str:
    """Lower case, plain width and no accents."""
    if text.isascii():
        return text.lower()
    apart = unicodedata.normalize("NFKD", text.replace("№", "#").casefold())
    bare = "".join(sign for sign in apart if not unicodedata.combining(sign))
    return unicodedata.normalize("NFC", bare).replace("ł", "l").replace("ı", "i")


MEANING = {fold(word): meaning for meaning, words in _MEANINGS.items() for word in words.split()}
UNIT = {fold(word): unit for unit, words in _UNITS.items() for word in words.split()}

# Chinese, Japanese and Korean headings have no spaces: known words are cut out of them.
_UNSPACED = sorted((word for word in MEANING if word[0] >= "\u3000"), key=len, reverse=True)
_UNSPACED_WORD = re.compile(f"({'|'.join(_UNSPACED)})")
_TOKEN = re.compile(r"[^\W\d_]+|\d+|[±%#]")
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")


def tokens(text: str) -> list[str]:
    """The folded words and numbers of a heading."""
    spaced = fold(_CAMEL_HUMP.sub(" ", text[:300])).replace("+/-", "±").replace("+-", "±")
    return _TOKEN.findall(_UNSPACED_WORD.sub(r" \1 ", spaced))


def known_unit(text: object) -> str:
    """One of SECONDS' keys, or nothing for a unit such as "shifts"."""
    return UNIT.get(fold(str(text or "")).strip(" ."), "")
