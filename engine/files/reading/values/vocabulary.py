"""The words of headings, by meaning. A word that ends in * stands for all that start so.

Accents and case do not count, and _ joins the words of a phrase.
"""

MEANINGS = {
    "job": """job jobs iş task tasks workpiece lot batch project aufgabe tache taches travail
        trabajo tarea trabalho tarefa lavoro zadanie zadania ukol uloha taak jobb uppgift tyo
        tehtava munka feladat pekerjaan tugas gorev lote lotto charge partia работа работы
        задание задача робота завдання партия εργασια
        工件 作业 任务 作業 ジョブ 仕事 작업 مهمة עבודה
        công_việc""",
    "order": """order orders wo workorder auftrag auftrage fertigungsauftrag fauf bestellung
        commande commandes ordre ordre_de_fabrication pedido pedidos orden ordem encomenda
        orden_de_trabajo orden_de_fabricacion orden_de_produccion ordem_de_producao commessa ordine
        ordini odp zleceni* zamowieni* zakazk* objednav* opdracht werkorder siparis* iş_emri
        pesanan заказ* замовлення 订单 工单 訂單 工單 注文 受注 オーダー 製番 指図 주문 오더 수주
        đơn_hàng""",
    "product": """part parts item items product products article articles sku material
        teil teile bauteil artikel produkt* piece produit* pieza producto* articulo* peca
        produto* artigo prodott* pezzo articol* czesc detal wyrob* indeks vyrob* dil onderdeel
        urun* parca produk barang деталь детали издели* продукт* артикул номенклатура 产品 零件 物料
        產品 製品 品目 品番 部品 제품 품목 품번 부품 sản_phẩm""",
    "name": """name names title bezeichnung nom nombre nome nazwa nazev naam namn navn nimi
        nev adi nama название наименование имя назва ονομα 名称 名稱 名前 品名 이름 اسم שם""",
    "serial": """id no nr num number index idx row code ref lp pos sn unnamed # № nummer numero
        numer cislo codigo codice kod kode kodu nomor reference referencia номер пп код 序号 编号
        編號 编码 代码 番号 コード 번호 코드 号""",
    "machine": """machine machines mach mc station stations workstation resource resources
        workcenter workcentre wc center centre centers centres processor equipment maschine
        maschinen anlage arbeitsplatz arbeitsplatze arbpl ressource* poste postes poste_de_charge
        poste_de_travail maquina maquinas recurso* centro_de_trabajo puesto_de_trabajo
        centro_de_trabalho posto_de_trabalho centro_di_lavoro macchina macchine risors* maszyn*
        stanowisk* gniazdo stroj stroje pracovist* werkplek* maskin kone gep makine* makina* tezgah*
        iş_merkezi mesin станок станка станке станки машина машины машине верстат оборудовани*
        рабочий_центр μηχανη 机器 设备 机床 工作中心 機器 機台 機械 設備 マシン 기계 설비 작업장
        آلة מכונה""",
    "step": """step steps stage stages operation operations op ops oper opr opn seq sequence phase
        schritt stufe arbeitsgang avo vorgang reihenfolge folge etape etapa paso passo operacion
        secuencia sequencia sequenza operacao fase operazione etap operacj* kolejnosc krok operace
        poradi bewerking stap volgorde operasyon islem adim sira operasi urutan tahap langkah
        операци* этап шаг 工序 阶段 顺序 工程 順序 工順 공정 순서""",
    "route": """route routes routing routings itinerary ablauf arbeitsplan arbeitsplane gamme
        gammes ruta rutas roteiro* rota rotalar percorso cicli marszrut* postup* rute маршрут*
        техпроцесс 路线 工艺 ルート 라우팅""",
    "time": """time times duration durations length zeit zeiten dauer temps duree tiempo tiempos
        duracion tempo tempi tempos duracao durata czas czasy cas doba trvani tijd duur tid aika ido
        sure suresi waktu durasi время длительность трудоемкость час χρονος 时间 工时 时长 時間 工数
        시간 وقت זמן thời_gian""",
    "run": """processing proc run runtime running process bearbeitung laufzeit traitement execution
        operatoire proceso procesamiento ejecucion processamento execucao lavorazione obrobki
        wykonania zpracovani proses обработки выполнения 加工 处理 処理 所要 가공 처리 소요""",
    "each": """each cycle takt ct stuckzeit einzelzeit taktzeit zyklus te unitaire unitario
        unitaria ciclo jednostkow* tj cyklu kusov* stuktijd cyclus cevrim birim_süre birim_süresi
        siklus unit_time piece_time штучн* тшт цикла 单件 节拍 サイクル タクト 개당 사이클""",
    "rate": """rate speed throughput output uph pph leistung ausbringung cadence debit velocidad
        cadencia velocidade velocita cadenza wydajnosc vykon snelheid hiz kecepatan
        производительность скорость 产能 速度 생산속도""",
    "setup": """setup setups set_up changeover changeovers change_over make_ready makeready rust
        rusten rustzeit* umrust* einricht* tr reglage* changement* cambio cambios troca trocas
        attrezzaggio piazzamento przezbroj* tpz serizeni serizov* prestavb* omstel* insteltijd
        stalltid ayar наладк* переналадк* тпз 换型 换模 换线 调机 段取り 段取 셋업 교체""",
    "prepare": """prep set preparation preparacion preparacao preparazione vorbereitung przygotowa*
        priprav* hazirlik persiapan подготов* 准备 準備 준비""",
    "weight": """weight weights wt importance penalty gewicht gewichtung poids peso waga vaha vikt
        paino suly agirlik bobot ponderation ponderacion вес вага штраф βαρος 权重 權重 重み
        가중치""",
    "urgency": """priority prio priorit* priorid* prioryt* urgency dringlichkeit urgence urgencia
        oncelik приоритет* пріоритет 优先级 優先度 優先順位 우선순위""",
    "rank": "rank ranking rang",
    "money": "value profit cost costs wert valeur valor",
    "due": """due duedate deadline deadlines promised promise need_by needed_by required_by
        ship_by deliver_by termin termine liefertermin frist fallig falligkeit echeance delai
        date_limite fecha_limite data_limite entrega plazo vencimiento vencimento prazo scadenza
        consegna teslim* tenggat jatuh_tempo batas_waktu срок* термін 交期 交货期 交货 截止 納期
        期限 납기 마감""",
    "delivery": """delivery ship shipping dispatch required requested needed need target liefer
        lieferung versand livraison expedition envio dostaw* wysylk* dodani expedice lever levering
        sevk kirim pengiriman отгрузк* поставк* сдачи 出荷 发货 출하""",
    "release": """release released ready arrival arrives not_before earliest
        freigabe ankunft fruhest* verfugbar_ab arrivee au_plus_tot llegada liberacion chegada
        liberacao rilascio arrivo gotowosc* uvolneni vrijgave aankomst vroegst* gelis kedatangan
        поступлени* готовност* 到达 释放 最早 到着 着手可能 도착 투입""",
    "available": """available availability verfugbar* disponib* dostepn* beschikbaar tersedia
        доступн* 可用""",
    "latest": "latest spatest* au_plus_tard uiterlijk 最晚",
    "tail": "tail",
    "redo": "redo",
    "splittable": "splittable",
    "crossable": "crossable",
    "position": "fixed_position fixed_place pinned",
    "family": """family families colour color shade flavour flavor recipe tool mould mold
        familie farbe werkstoff werkzeug famille couleur matiere familia cor famiglia colore
        rodzina kolor rodina barva kleur materiaal aile renk warna семейство цвет материал
        颜色 产品族 色 색상""",
    "alternative": """alt alternat* ausweich* eligible backup zamienn* альтернатив* 替代 代替
        대체""",
    "min": """min minimum minimal lower low lo lb shortest best optimistic minimo minimale мин
        минимум минимальное нижняя 最小 最短 下限 최소""",
    "max": """max maximum maximal upper high hi ub longest worst pessimistic maximo massimo maks
        maximale макс максимум максимальное верхняя 最大 最长 最長 上限 최대""",
    "nominal": """nominal base planned expected typical likely standard estimated est soll
        номинал номинальное""",
    "deviation": """deviation dev sd stdev stddev sigma delta overrun delay abweichung ecart
        desviacion desvio odchylenie отклонение 偏差""",
    "tolerance": "± tolerance toleranz tolerancia tolerancja допуск 公差",
    "total": """total totals sum subtotal σ summe gesamt gesamtzeit insgesamt zwischensumme somme
        totaux suma soma totale somma razem ogolem lacznie celkem soucet totaal summa totalt
        yhteensa osszesen toplam итого всего сумма разом всього συνολο 合计 总计 总和 小计
        合計 總計 小計 합계 총계 المجموع""",
    "count": "jumlah",
    "average": """average avg mean median mittelwert durchschnitt moyenne promedio media srednia
        среднее 平均 평균""",
    "start": """start starts open opens opening ouverture apertura begin begins from beginn anfang
        von debut inicio desde inizio dalle poczatek od zacatek van baslangic baslama mulai dari
        начало начала от початок 开始 開始 시작""",
    "end": """end ends close closes closing finish until till to stop ende bis nach fin vers hasta
        fim ate termino fine koniec konec do einde eind tot naar bitis selesai sampai конец
        окончани* до кінець 结束 結束 終了 종료""",
    "quantity": """qty quantity quantities count pcs pieces amount demand lot_size batch_size
        lotsize batchsize menge anzahl stuck stuckzahl stk losgrosse quantite qte cantidad cant
        piezas unidades quantidade qtd qtde pecas quantita qta pezzi ilosc szt sztuk liczba mnozstvi
        pocet kusu aantal hoeveelheid stuks antal miktar* adet kuantitas количество кол_во кол шт
        кількість 数量 數量 件数 批量 個数 수량 số_lượng""",
    "date": """date dates datum fecha data tarih* tanggal tgl дата 日期 日付 날짜 일자 ngày""",
    "customer": """customer* client* kunde* klient* zakaznik* klant* musteri* pelanggan клиент*
        заказчик* 客户 顧客 得意先 고객 거래처""",
    "predecessor": """predecessor* precedence depends dependency dependencies successor* vorganger
        nachfolger predecesseur* anteriorite* predecesor* poprzednik* предшеств* 紧前 先行 선행""",
    "wait": """wait waiting queue move lead_time leadtime slack idle overtime lateness tardiness
        late flow_time completion turnaround wartezeit liegezeit durchlaufzeit attente retard espera
        retraso atraso attesa ritardo ожидани* 等待""",
    "other": """price prices revenue margin sales week year month width height depth thickness
        diameter size area volume temperature phone zip postcode stock workers operators staff
        efficiency oee scrap yield invoice revision rev preis kosten umsatz kw woche breite
        hohe lange dicke durchmesser plz bestand zeichnung prix cout montant semaine largeur
        longueur hauteur epaisseur precio costo coste importe semana ancho preco custo largura
        prezzo importo settimana larghezza cena koszt wartosc tydzien tyden prijs bedrag fiyat tutar
        maliyet harga biaya цена стоимость неделя 单价 价格 金额 単価 金額 단가 금액 kg""",
    "unit": "unit units uom einheit unite unidad unidade jednostka ед единица 单位 単位 단위",
    "remark": """note notes comment comments remark remarks status source reason description
        bemerkung bemerkungen kommentar notiz hinweis grund remarque remarques commentaire motif
        nota notas comentario motivo observaciones observacoes uwagi poznamka opmerking* aciklama
        keterangan catatan примечание примечания комментарий причина 备注 備考 비고""",
    "downtime": """downtime downtimes down maintenance outage outages unavailable unavailability
        windows stops stoppage* shutdown* breakdown* blocked stillstand* wartung* ausfall
        ausfallzeiten instandhaltung sperrzeit* storung* arret arrets indisponib* entretien parada
        paradas paro paros mantenimiento manutencao manutenzion* fermi fermate fermo przestoj*
        konserwacj* odstavk* udrzba onderhoud stilstand bakim durus* perawatan pemeliharaan простой
        простои ремонт* обслуживание 停机 维护 保养 检修 停止 保全 メンテナンス 정비 비가동""",
    "break": """break breaks lunch pause pauses pausen mittag* descanso* pausa pausas intervalo*
        almoco przerw* prestavk* pauze* mola* istirahat перерыв* обед 休息 休憩 휴식 휴게""",
    "shift": """shift shifts working_hours work_hours working_time working_times opening_hours
        working_week work_week calendar rota_plan schicht* arbeitszeiten kalender horaire* equipe*
        calendrier turno turnos horario* jornada calendario turni orari* zmiana zmiany godziny_pracy
        kalendarz smena smeny pracovni_doba ploeg* werktijden vardiya* çalışma_saatleri jam_kerja
        смена смены график_работы режим_работы календарь 班次 工作时间 日历 シフト 勤務 稼働時間
        カレンダー 근무 교대""",
    "closed": """holiday holidays closed closure* days_off non_working feiertag* betriebsferien
        betriebsurlaub schliesstag* geschlossen ferie* fermeture* conges festiv* feriado* chiusur*
        swieta dni_wolne svatk* feestdag* gesloten tatil* libur праздник* выходные 节假日 假期 休日
        祝日 휴일 공휴일""",
    "weekday": """weekday weekdays wochentag* dzien den dny dag dagen gunler giorno 星期 曜日
        요일""",
    "repeat": """repeat* every recur* frequency interval period wiederhol* intervall turnus
        rhythmus repet* frequence periodicit* cada frecuencia frequencia ripet* ogni frequenza
        powtarz* opakov* herhal* tekrar* setiap повтор* периодичность каждые 重复 周期 繰り返し
        반복 주기""",
    "capacity": """capacity copies parallel identical kapazitat capacite capacidad capacidade
        capacita kapacita capaciteit kapasite kapasitas 台数 대수""",
    "process": """cut cutting sew sewing press printing print binding bindery drill drilling lathe
        turning mill milling saw sawing grind grinding weld welding paint painting sanding polish
        polishing assembly pack packing packaging wash washing drying oven baking mixing finishing
        inspection testing machining cnc laser bending coating casting sagen bohren drehen frasen
        schleifen schweissen lackieren montage decoupe percage tournage fraisage soudure peinture
        corte costura pintura montaje montagem torno taglio ciecie toczenie montaz kesim dikim резка
        сварка сборка""",
    "filler": """of the on at in for per by work grand all and p j i de del la le du des der die
        di da production manufacturing prod fertigung auf na w на в""",
}

# A word of the first meaning has the second too.
BROADER = {
    **dict.fromkeys(("order", "product"), "job"),
    **dict.fromkeys(("run", "each"), "time"),
    **dict.fromkeys(("urgency", "money"), "priority"),
    **dict.fromkeys(("quantity", "date", "customer", "wait", "rank", "predecessor"), "other"),
    "count": "total",
    "break": "downtime",
}

UNITS = {
    "s": """s sec secs second seconds sek sekunden secondes seg segundos secondi saniye sn detik с
        сек секунд 秒 초""",
    "min": """m min mins minute minutes minuten minuto minutos minuti minut minuty minuut mn dk
        dakika menit мин минут минуты хв 分 分钟 分鐘 분 phút""",
    "h": """h hr hrs hour hours std stunde stunden heure heures hora horas ora ore godz godziny hod
        hodin hodiny uur uren saat jam ч час часа часов часы год 小时 小時 時間 시간 giờ""",
    "days": """d day days tag tage jour jours dia dias giorni dni dagen gun hari дн день дня дней
        дни 天 日 일""",
}

PIECES = """pc pcs piece pieces pce unit units item part ea each st stk stck stuck teil einheit u
    unite ud uds und un unidad unidade pza pieza pz pezzo pezzi peca szt sztuke ks kus stuk adet
    parca buah шт штуку ед единицу деталь 件 个 個 台 개"""
PER = "per pro je par por al na za на за"
MEASURES = "mm cm km kg g t lb lbs l ml m2 m3 ft inch qm bar kwh мм кг"
CURRENCIES = "eur usd gbp chf pln czk brl rub try idr cny jpy krw inr zl kc rp tl руб 元 円 원"

YES = "yes y true 1 x ✓ ja wahr oui vrai si sim tak ano evet ya да 是 はい 예"
NO = "no n false 0 nein falsch non faux nao nie ne nee hayir tidak нет 否 いいえ 아니오"

# From the least urgent up.
LEVELS = (
    "low c niedrig gering basse faible baja baixa bassa niski niska nizka laag dusuk rendah "
    "низкий 低 낮음",
    "normal medium med standard b mittel normale moyenne media sredni normalny stredni normaal "
    "gemiddeld orta sedang средний обычный 中 普通 通常 보통",
    "high a hoch haute elevee alta wysoki vysoka hoog yuksek tinggi высокий 高 높음",
    "urgent rush critical hot asap eilig eil dringend urgente critica pilne pilny spoed acil "
    "срочно срочный 紧急 加急 至急 特急 긴급",
)

# How often a stop comes round, in seconds.
PERIODS = {
    3600: "hourly hour stundlich",
    86400: """daily day taglich quotidien diario diaria giornaliero codziennie denne dagelijks
        gunluk harian ежедневно 每天 毎日 매일""",
    604800: """weekly week wochentlich hebdomadaire semanal settimanale tydne wekelijks haftalik
        mingguan еженедельно 每周 毎週 매주""",
}
