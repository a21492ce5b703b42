<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr>
      <MsgId>S20261229-USD-GAMMA</MsgId>
      <CreDtTm>2026-12-29T15:00:00.000+04:00</CreDtTm>
    </GrpHdr>
    <Stmt>
      <Id>S20261229-USD-GAMMA</Id>
      <StmtPgntn>
        <PgNb>1</PgNb>
        <LastPgInd>true</LastPgInd>
      </StmtPgntn>
      <ElctrncSeqNb>4</ElctrncSeqNb>
      <CreDtTm>2026-12-29T15:00:00.000+04:00</CreDtTm>
      <Acct>
        <Id><Othr><Id>GAMMA</Id></Othr></Id>
        <Ccy>USD</Ccy>
        <Ownr>
          <Nm>Gamma Securities</Nm>
          <PstlAdr>
            <StrtNm>1 Example Street</StrtNm>
            <TwnNm>Gyumri</TwnNm>
            <Ctry>AM</Ctry>
          </PstlAdr>
          <Id><OrgId>
            <Othr><Id>GAMMA</Id></Othr>
          </OrgId></Id>
        </Ownr>
        <Svcr><FinInstnId>
          <BICFI>LUMXAM20</BICFI>
        </FinInstnId></Svcr>
      </Acct>
      <Bal>
        <Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="USD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-29</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="USD">0.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Dt><Dt>2026-12-29</Dt></Dt>
      </Bal>
      <Ntry>
        <NtryRef>20261229-1</NtryRef>
        <Amt Ccy="USD">500000.00</Amt>
        <CdtDbtInd>CRDT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-29T10:00:00.000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-29</Dt></ValDt>
        <BkTxCd><Prtry>
          <Cd>deposit</Cd>
          <Issr>LUMXAM20</Issr>
        </Prtry></BkTxCd>
      </Ntry>
      <Ntry>
        <NtryRef>20261229-2</NtryRef>
        <Amt Ccy="USD">65000.00</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-29T15:00:00.000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-29</Dt></ValDt>
        <BkTxCd><Prtry>
          <Cd>net-obligation</Cd>
          <Issr>LUMXAM20</Issr>
        </Prtry></BkTxCd>
      </Ntry>
      <Ntry>
        <NtryRef>20261229-3</NtryRef>
        <Amt Ccy="USD">435000.00</Amt>
        <CdtDbtInd>DBIT</CdtDbtInd>
        <Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><DtTm>2026-12-29T15:00:00.000+04:00</DtTm></BookgDt>
        <ValDt><Dt>2026-12-29</Dt></ValDt>
        <BkTxCd><Prtry>
          <Cd>settlement</Cd>
          <Issr>LUMXAM20</Issr>
        </Prtry></BkTxCd>
        <NtryDtls><TxDtls>
          <Refs><EndToEndId>P20261229-000019</EndToEndId></Refs>
          <Amt Ccy="USD">435000.00</Amt>
          <CdtDbtInd>DBIT</CdtDbtInd>
        </TxDtls></NtryDtls>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>
