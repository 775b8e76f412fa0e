<?xml version="1.0" encoding="UTF-8"?>
<sbe:messageSchema xmlns:sbe="http://fixprotocol.io/2016/sbe" package="cedola" id="52701" version="0" byteOrder="littleEndian" description="The messages of the Cedola bond venue.">
  <types>
    <composite name="messageHeader" description="Opens every message.">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="templateId" primitiveType="uint16"/>
      <type name="schemaId" primitiveType="uint16"/>
      <type name="version" primitiveType="uint16"/>
    </composite>
    <composite name="groupSizeEncoding" description="Opens every repeating group.">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="numInGroup" primitiveType="uint16"/>
    </composite>
    <enum name="Band" encodingType="uint8" description="The band of a circuit breaker.">
      <validValue name="static" description="Around the reference price.">1</validValue>
      <validValue name="dynamic" description="Around the previous trade, if that was recent.">2</validValue>
      <validValue name="unknown" description="A band from a later version of the schema.">0</validValue>
    </enum>
    <enum name="CancelReason" encodingType="uint8" description="Why one side of a quote left the book.">
      <validValue name="requested" description="Its owner cancelled it.">1</validValue>
      <validValue name="self_match" description="It would have traded with its owner's own order or quote.">2</validValue>
      <validValue name="below_minimum" description="After a trade less than min_quote was left (Italy Rules 15.3).">3</validValue>
      <validValue name="halt" description="The instrument's circuit breaker tripped (Italy Provisions 3).">4</validValue>
      <validValue name="suspension" description="The instrument or the participant was suspended (Italy Rules 3.6, 11.4).">5</validValue>
      <validValue name="close" description="The market closed (Italy Rules 13.8).">6</validValue>
      <validValue name="disconnect" description="The connection that sent it ended.">7</validValue>
      <validValue name="restart" description="The venue restarted.">8</validValue>
      <validValue name="operator" description="The operator cancelled the participant's quotes (Italy Rules 11.3).">9</validValue>
      <validValue name="unknown" description="A reason from a later version of the schema.">0</validValue>
    </enum>
    <enum name="Capacity" encodingType="uint8" description="The capacity in which a participant trades.">
      <validValue name="own_account" description="For its own account.">0</validValue>
      <validValue name="matched_principal" description="As matched principal.">1</validValue>
      <validValue name="other" description="In any other capacity.">2</validValue>
    </enum>
    <type name="Class" primitiveType="char" length="16" description="A class of instruments, such as BTP or BOT, as the segment's profile names it."/>
    <type name="Code" primitiveType="char" length="16" description="The code of a participant, or the name of an operator."/>
    <type name="Date" primitiveType="uint32" description="A day, as the number 20270301; written 2027-03-01 in JSON."/>
    <type name="OptionalDate" primitiveType="uint32" presence="optional" nullValue="4294967295" description="A day, as the number 20270301; written 2027-03-01 in JSON."/>
    <enum name="Flag" encodingType="uint8" description="Yes or no; a boolean in JSON.">
      <validValue name="no" description="False.">0</validValue>
      <validValue name="yes" description="True.">1</validValue>
    </enum>
    <enum name="InstrumentState" encodingType="uint8" description="Whether an instrument trades.">
      <validValue name="trading" description="It trades in the segment's hours.">1</validValue>
      <validValue name="halted" description="Its circuit breaker tripped, and the operator has not resumed it.">2</validValue>
      <validValue name="suspended" description="The operator suspended it.">3</validValue>
      <validValue name="unknown" description="A state from a later version of the schema.">0</validValue>
    </enum>
    <type name="Lei" primitiveType="char" length="20" description="A legal entity identifier (ISO 17442)."/>
    <type name="Note" primitiveType="char" length="240" description="One line of UTF-8 text."/>
    <type name="Percent" primitiveType="int64" description="A percentage. On the wire it is a whole number of billionths: 0.5% is 500000000."/>
    <type name="OptionalPercent" primitiveType="int64" presence="optional" nullValue="-9223372036854775808" description="A percentage. On the wire it is a whole number of billionths: 0.5% is 500000000."/>
    <enum name="Phase" encodingType="uint8" description="A phase of the trading day.">
      <validValue name="closed" description="Nothing trades and nothing rests.">1</validValue>
      <validValue name="pre_market" description="Quotes are taken, and seen by their owners alone.">2</validValue>
      <validValue name="preliminary" description="Quotes are public and orders trade against them, but quotes do not match each other.">3</validValue>
      <validValue name="open" description="Everything matches.">4</validValue>
      <validValue name="unknown" description="A phase from a later version of the schema.">0</validValue>
    </enum>
    <type name="Price" primitiveType="int64" description="A clean price per 100 of nominal or, where the instrument is quoted in yield, a yield in percent. On the wire it is a whole number of billionths: 99.95 is 99950000000."/>
    <type name="OptionalPrice" primitiveType="int64" presence="optional" nullValue="-9223372036854775808" description="A clean price per 100 of nominal or, where the instrument is quoted in yield, a yield in percent. On the wire it is a whole number of billionths: 99.95 is 99950000000."/>
    <type name="Qty" primitiveType="uint64" description="An amount in whole units of the segment's currency; for a bond, its nominal."/>
    <type name="OptionalQty" primitiveType="uint64" presence="optional" nullValue="18446744073709551615" description="An amount in whole units of the segment's currency; for a bond, its nominal."/>
    <enum name="Quoting" encodingType="uint8" description="What the prices of an instrument are.">
      <validValue name="price" description="Clean prices per 100 of nominal.">1</validValue>
      <validValue name="yield" description="Simple ACT/360 yields in percent, so that a lower number is a higher price.">2</validValue>
      <validValue name="unknown" description="A convention from a later version of the schema.">0</validValue>
    </enum>
    <enum name="Reason" encodingType="uint16" description="Why a command was rejected. A rejected command changes nothing.">
      <validValue name="unknown" description="A reason from a later version of the schema.">0</validValue>
      <validValue name="no_profile" description="The segment has no profile yet.">1</validValue>
      <validValue name="unknown_participant" description="No participant has this code.">2</validValue>
      <validValue name="unknown_login" description="No login has this user name.">3</validValue>
      <validValue name="unknown_instrument" description="No instrument has this name.">4</validValue>
      <validValue name="unknown_quote" description="The participant has no quote with this id and a side left on this instrument.">5</validValue>
      <validValue name="missing_request_number" description="A request from a login must be numbered from 1.">6</validValue>
      <validValue name="unsupported_command" description="The command comes from a later version of the schema than the engine.">7</validValue>
      <validValue name="market_closed" description="The market is closed (Italy Provisions 7).">10</validValue>
      <validValue name="order_in_pre_market" description="The pre-market takes quotes only (Italy Provisions 7).">11</validValue>
      <validValue name="role_may_not_quote" description="The participant's role does not let it quote (Italy Rules 13.1).">12</validValue>
      <validValue name="role_may_not_order" description="The participant's role does not let it send orders (Italy Rules 13.1).">13</validValue>
      <validValue name="participant_suspended" description="The participant is suspended (Italy Rules 11.4).">14</validValue>
      <validValue name="instrument_suspended" description="The instrument is suspended (Italy Rules 3.6).">15</validValue>
      <validValue name="instrument_halted" description="The instrument's circuit breaker has tripped (Italy Provisions 3).">16</validValue>
      <validValue name="instrument_matured" description="A trade today would not settle before the bond matures.">17</validValue>
      <validValue name="empty_quote" description="The quote has neither a bid nor an ask (Italy Rules 13.3).">20</validValue>
      <validValue name="crossed_quote" description="The quote's bid is not below its ask; in yield, not above it.">21</validValue>
      <validValue name="price_out_of_range" description="The price is not positive, is beyond a million, or has more than nine decimals. A yield may be zero or negative, as long as it implies a price.">22</validValue>
      <validValue name="price_off_tick" description="The price is not a multiple of tick.">23</validValue>
      <validValue name="price_outside_collar" description="The price is more than price_collar percent from the reference price (Italy Rules 11.3).">24</validValue>
      <validValue name="quantity_off_increment" description="The quantity is not a multiple of increment (Italy Rules 13.2).">25</validValue>
      <validValue name="below_minimum_quote_size" description="A side of a two-sided quote is below min_quote (Italy Rules 4.1).">26</validValue>
      <validValue name="below_minimum_single_size" description="A one-sided quote is below min_single (Italy Rules 4.1).">27</validValue>
      <validValue name="below_minimum_trade_size" description="An order is below min_trade (Italy Rules 4.1).">28</validValue>
      <validValue name="above_maximum_quantity" description="The quantity is above max_qty (Italy Rules 11.3).">29</validValue>
      <validValue name="above_maximum_value" description="Quantity times price over 100 is above max_value (Italy Rules 11.3).">30</validValue>
      <validValue name="show_off_increment" description="The displayed part is not a multiple of increment (Italy Rules 13.2).">31</validValue>
      <validValue name="show_below_minimum" description="The displayed part is below min_quote (Italy Rules 13.4).">32</validValue>
      <validValue name="show_above_quantity" description="The displayed part is above the quantity (Italy Rules 13.4).">33</validValue>
      <validValue name="too_much_hidden" description="The quantity is more than 100,000 times the displayed part.">34</validValue>
      <validValue name="too_many_quotes" description="The participant already has max_quotes quotes on this instrument (Italy Rules 11.3).">35</validValue>
      <validValue name="book_full" description="The segment already holds two million quotes.">36</validValue>
      <validValue name="mass_quote_size" description="A message of many quotes must have from 1 to 400.">37</validValue>
      <validValue name="invalid_profile" description="The profile cannot be read.">50</validValue>
      <validValue name="profile_conflict" description="The new profile lacks a class or a role that is in use, or changes how such a class is quoted.">51</validValue>
      <validValue name="invalid_isin" description="The ISIN is malformed, or its check digit is wrong.">52</validValue>
      <validValue name="invalid_lei" description="The LEI is malformed, or its check digits are wrong.">53</validValue>
      <validValue name="unknown_class" description="The profile has no such class of instruments.">54</validValue>
      <validValue name="role_not_in_segment" description="The profile has no such role.">55</validValue>
      <validValue name="duplicate_instrument" description="The instrument is already listed.">56</validValue>
      <validValue name="duplicate_participant" description="The participant is already admitted.">57</validValue>
      <validValue name="duplicate_login" description="The user name is already taken.">58</validValue>
      <validValue name="invalid_coupon" description="The coupon is not from 0 to 100 percent, or the frequency is not 0, 1, 2, 4 or 12.">59</validValue>
      <validValue name="invalid_dates" description="The accrual start, the first coupon and the maturity are not in that order.">60</validValue>
      <validValue name="limit_out_of_range" description="A tick, size or count is not positive, or a percentage is not from 0 to a million.">61</validValue>
      <validValue name="limits_inconsistent" description="min_trade exceeds min_quote or min_single, or one of them exceeds max_qty.">62</validValue>
      <validValue name="ambiguous_target" description="The command must name an instrument or a participant, and not both.">63</validValue>
      <validValue name="already_suspended" description="The instrument or participant is suspended already.">64</validValue>
      <validValue name="not_suspended" description="The instrument or participant is neither suspended nor halted.">65</validValue>
      <validValue name="reference_without_instrument" description="A reference price needs one instrument to apply to.">66</validValue>
      <validValue name="too_many_instruments" description="The segment already lists 100,000 instruments.">67</validValue>
      <validValue name="too_many_participants" description="The segment already has 10,000 participants.">68</validValue>
      <validValue name="too_many_logins" description="The segment already has 50,000 logins.">69</validValue>
      <validValue name="invalid_state" description="A snapshot holds a state that no commands could lead to.">70</validValue>
      <validValue name="restore_too_late" description="Only a new segment takes a saved state, before any other command.">71</validValue>
    </enum>
    <enum name="Role" encodingType="uint8" description="A participant's role. The segment's profile says which roles it has, and what each may do.">
      <validValue name="unknown" description="A role from a later version of the schema.">0</validValue>
      <validValue name="market_maker" description="Quotes under an obligation, on a cash segment.">1</validValue>
      <validValue name="liquidity_provider" description="Quotes with no obligation, on a cash segment.">2</validValue>
      <validValue name="price_taker" description="Sends orders only, on a cash segment.">3</validValue>
      <validValue name="dealer" description="A dealer on a repo or dealer-to-client segment.">4</validValue>
      <validValue name="quote_provider" description="Answers requests for quote on a repo segment.">5</validValue>
      <validValue name="quote_requester" description="Sends requests for quote on a repo segment.">6</validValue>
      <validValue name="end_user" description="A client on a dealer-to-client segment.">7</validValue>
    </enum>
    <enum name="Side" encodingType="uint8" description="Buying or selling.">
      <validValue name="buy" description="A purchase, or a quote's bid.">1</validValue>
      <validValue name="sell" description="A sale, or a quote's ask.">2</validValue>
    </enum>
    <type name="Symbol" primitiveType="char" length="24" description="The name of an instrument: a bond's ISIN."/>
    <enum name="TimeInForce" encodingType="uint8" description="What becomes of an order that cannot be filled whole.">
      <validValue name="fak" description="Trades what it can; the rest is cancelled.">1</validValue>
      <validValue name="fok" description="Trades all of its quantity or nothing.">2</validValue>
    </enum>
    <type name="Timestamp" primitiveType="int64" description="Nanoseconds since 1970 UTC; RFC 3339 in JSON."/>
    <type name="U32" primitiveType="uint32" description="A whole number."/>
    <type name="OptionalU32" primitiveType="uint32" presence="optional" nullValue="4294967295" description="A whole number."/>
    <type name="U64" primitiveType="uint64" description="A whole number."/>
    <type name="OptionalU64" primitiveType="uint64" presence="optional" nullValue="18446744073709551615" description="A whole number."/>
    <type name="U8" primitiveType="uint8" description="A whole number."/>
    <type name="User" primitiveType="char" length="6" description="The user name of a login."/>
  </types>
  <sbe:message name="Quote" id="1" blockLength="106" description="Enters a quote, or replaces the one with the same id. A side left out is withdrawn. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="The instrument."/>
    <field name="id" id="9" type="U64" description="The participant's own name for the quote."/>
    <field name="bid_price" id="10" type="OptionalPrice" description="The bid: the price. Null if the quote has no such side."/>
    <field name="bid_qty" id="11" type="OptionalQty" description="The bid: the open quantity, hidden part included."/>
    <field name="bid_show" id="12" type="OptionalQty" description="The bid: the part to display. Null displays all of it."/>
    <field name="ask_price" id="13" type="OptionalPrice" description="The ask: the price. Null if the quote has no such side."/>
    <field name="ask_qty" id="14" type="OptionalQty" description="The ask: the open quantity, hidden part included."/>
    <field name="ask_show" id="15" type="OptionalQty" description="The ask: the part to display. Null displays all of it."/>
  </sbe:message>
  <sbe:message name="MassQuote" id="2" blockLength="26" description="Enters or replaces up to 400 quotes. Each is accepted or rejected on its own, in order. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <group name="quotes" id="100" dimensionType="groupSizeEncoding" blockLength="80" description="The quotes.">
      <field name="instrument" id="101" type="Symbol" description="The instrument."/>
      <field name="id" id="102" type="U64" description="The participant's own name for the quote. The same id replaces it."/>
      <field name="bid_price" id="103" type="OptionalPrice" description="The bid: the price. Null if the quote has no such side."/>
      <field name="bid_qty" id="104" type="OptionalQty" description="The bid: the open quantity, hidden part included."/>
      <field name="bid_show" id="105" type="OptionalQty" description="The bid: the part to display. Null displays all of it."/>
      <field name="ask_price" id="106" type="OptionalPrice" description="The ask: the price. Null if the quote has no such side."/>
      <field name="ask_qty" id="107" type="OptionalQty" description="The ask: the open quantity, hidden part included."/>
      <field name="ask_show" id="108" type="OptionalQty" description="The ask: the part to display. Null displays all of it."/>
    </group>
  </sbe:message>
  <sbe:message name="Cancel" id="3" blockLength="58" description="Cancels both sides of a quote. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="The instrument."/>
    <field name="id" id="9" type="U64" description="The quote's id."/>
  </sbe:message>
  <sbe:message name="MassCancel" id="4" blockLength="50" description="Cancels all of the participant's quotes, whichever login sent them. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="Only those on this instrument."/>
  </sbe:message>
  <sbe:message name="Order" id="5" blockLength="76" description="Trades against the quotes in the book. It never rests. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="The instrument."/>
    <field name="id" id="9" type="U64" description="The participant's own name for the order, which its fills repeat."/>
    <field name="side" id="10" type="Side" description="Buy or sell."/>
    <field name="price" id="11" type="Price" description="The worst price to trade at."/>
    <field name="qty" id="12" type="Qty" description="The quantity."/>
    <field name="tif" id="13" type="TimeInForce" description="What happens if it cannot be filled whole."/>
  </sbe:message>
  <sbe:message name="AskDepth" id="6" blockLength="50" description="Asks for the public five best levels. It is answered in any phase. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="The instrument."/>
  </sbe:message>
  <sbe:message name="Ping" id="7" blockLength="34" description="Asks for a pong, behind everything that the stream holds so far. Its request number is ignored, so a member that has lost count can ask. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="token" id="8" type="U64" description="Any number, which the answer repeats."/>
  </sbe:message>
  <sbe:message name="SetProfile" id="100" blockLength="0" description="Gives the segment its rules, or changes them. A scenario's segment line becomes this. It is given by the operator.">
    <group name="text" id="100" dimensionType="groupSizeEncoding" blockLength="1" description="The profile, as TOML.">
      <field name="byte" id="101" type="U8" description="One byte of UTF-8 text. JSON has the whole as a string."/>
    </group>
  </sbe:message>
  <sbe:message name="ListInstrument" id="101" blockLength="195" description="Lists a bond. It is given by the operator.">
    <field name="isin" id="1" type="Symbol" description="Its ISIN."/>
    <field name="class" id="2" type="Class" description="Its class, which gives the way it is quoted and its default limits."/>
    <field name="coupon" id="3" type="OptionalPercent" description="The yearly coupon. Null for a floating rate."/>
    <field name="frequency" id="4" type="U8" description="Coupons a year; 0 for none."/>
    <field name="maturity" id="5" type="Date" description="The day it is redeemed."/>
    <field name="reference_price" id="6" type="Price" description="The price that the collar and the static band are around."/>
    <field name="accrual_start" id="7" type="OptionalDate" description="The day from which it accrues interest."/>
    <field name="first_coupon" id="8" type="OptionalDate" description="The day of its first coupon."/>
    <field name="liquid" id="9" type="Flag" description="Whether it has a liquid market."/>
    <field name="grey" id="10" type="Flag" description="Whether it is not issued yet."/>
    <field name="tick" id="11" type="OptionalPrice" description="The step between prices."/>
    <field name="increment" id="12" type="OptionalQty" description="The step between quantities."/>
    <field name="min_quote" id="13" type="OptionalQty" description="The least quantity of each side of a two-sided quote, and the least to display."/>
    <field name="min_single" id="14" type="OptionalQty" description="The least quantity of a one-sided quote."/>
    <field name="min_trade" id="15" type="OptionalQty" description="The least quantity of an order."/>
    <field name="max_qty" id="16" type="OptionalQty" description="The greatest quantity. Anything above a million million counts as that."/>
    <field name="max_value" id="17" type="OptionalQty" description="The greatest quantity times price over 100."/>
    <field name="max_quotes" id="18" type="OptionalU32" description="The most quotes of one participant on the instrument."/>
    <field name="price_collar" id="19" type="OptionalPercent" description="How far a price may be from the reference price."/>
    <field name="static_band" id="20" type="OptionalPercent" description="A trade further than this from the reference price halts the instrument."/>
    <field name="dynamic_band" id="21" type="OptionalPercent" description="A trade further than this from a recent previous trade halts the instrument."/>
    <field name="min_mid" id="22" type="OptionalQty" description="The least quantity of a mid-price trade, where the segment has them."/>
    <field name="mid_max_spread" id="23" type="OptionalPrice" description="The widest spread, in price points, at which there is a mid price."/>
    <field name="mid_min_depth" id="24" type="OptionalQty" description="The least displayed quantity on both best levels for there to be a mid price."/>
    <field name="min_registration" id="25" type="OptionalQty" description="The least quantity of a registered trade, where the segment has them."/>
    <field name="pre_trade_lis" id="26" type="OptionalQty" description="The pre-trade Large in Scale threshold."/>
  </sbe:message>
  <sbe:message name="AdmitParticipant" id="102" blockLength="39" description="Admits a participant. It is given by the operator.">
    <field name="code" id="1" type="Code" description="Its code."/>
    <field name="role" id="2" type="Role" description="Its role."/>
    <field name="lei" id="3" type="Lei" description="Its legal entity identifier."/>
    <field name="ccp" id="4" type="Flag" description="Whether it clears through the central counterparty."/>
    <field name="mifid" id="5" type="Flag" description="Whether it reports its own transactions."/>
  </sbe:message>
  <sbe:message name="SetLimits" id="103" blockLength="412" description="Changes limits at once, for one instrument, those of a class, or all. Resting quotes stay. It is given by the operator.">
    <field name="instrument" id="1" type="Symbol" description="Only this instrument."/>
    <field name="class" id="2" type="Class" description="Only the instruments of this class."/>
    <field name="reference_price" id="3" type="OptionalPrice" description="A new reference price for instrument."/>
    <field name="tick" id="4" type="OptionalPrice" description="The step between prices."/>
    <field name="increment" id="5" type="OptionalQty" description="The step between quantities."/>
    <field name="min_quote" id="6" type="OptionalQty" description="The least quantity of each side of a two-sided quote, and the least to display."/>
    <field name="min_single" id="7" type="OptionalQty" description="The least quantity of a one-sided quote."/>
    <field name="min_trade" id="8" type="OptionalQty" description="The least quantity of an order."/>
    <field name="max_qty" id="9" type="OptionalQty" description="The greatest quantity. Anything above a million million counts as that."/>
    <field name="max_value" id="10" type="OptionalQty" description="The greatest quantity times price over 100."/>
    <field name="max_quotes" id="11" type="OptionalU32" description="The most quotes of one participant on the instrument."/>
    <field name="price_collar" id="12" type="OptionalPercent" description="How far a price may be from the reference price."/>
    <field name="static_band" id="13" type="OptionalPercent" description="A trade further than this from the reference price halts the instrument."/>
    <field name="dynamic_band" id="14" type="OptionalPercent" description="A trade further than this from a recent previous trade halts the instrument."/>
    <field name="min_mid" id="15" type="OptionalQty" description="The least quantity of a mid-price trade, where the segment has them."/>
    <field name="mid_max_spread" id="16" type="OptionalPrice" description="The widest spread, in price points, at which there is a mid price."/>
    <field name="mid_min_depth" id="17" type="OptionalQty" description="The least displayed quantity on both best levels for there to be a mid price."/>
    <field name="min_registration" id="18" type="OptionalQty" description="The least quantity of a registered trade, where the segment has them."/>
    <field name="pre_trade_lis" id="19" type="OptionalQty" description="The pre-trade Large in Scale threshold."/>
    <field name="note" id="20" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Suspend" id="104" blockLength="280" description="Suspends an instrument or a participant until further notice, and cancels its quotes. It is given by the operator.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="note" id="3" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Resume" id="105" blockLength="288" description="Ends a suspension or a halt. It is given by the operator.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="reference_price" id="3" type="OptionalPrice" description="A new reference price for instrument."/>
    <field name="note" id="4" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Kill" id="106" blockLength="256" description="Cancels all of a participant's quotes. It may quote again. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="The participant."/>
    <field name="note" id="2" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Clock" id="150" blockLength="0" description="Moves time on, and nothing else. It is made by the venue.">
  </sbe:message>
  <sbe:message name="Restart" id="151" blockLength="0" description="The venue has started. Pulls every quote, starts a new stream, and states the segment's logins, phase, instruments and statistics afresh. It is made by the venue.">
  </sbe:message>
  <sbe:message name="OpenLogin" id="152" blockLength="22" description="Creates a login. Its password stays outside the journal. It is made by the venue.">
    <field name="login" id="1" type="User" description="Its user name."/>
    <field name="participant" id="2" type="Code" description="The participant that it acts for."/>
  </sbe:message>
  <sbe:message name="Connect" id="153" blockLength="0" description="The login that this command comes from has connected. It is made by the venue.">
  </sbe:message>
  <sbe:message name="Disconnect" id="154" blockLength="1" description="The connection of the login that this command comes from has ended. It is made by the venue.">
    <field name="cancel" id="1" type="Flag" description="Whether to cancel the quotes that this login sent last."/>
  </sbe:message>
  <sbe:message name="Restore" id="155" blockLength="0" description="Gives a new segment one message of a snapshot, so that a scenario can start from a saved state. It is answered only if it is rejected. It is made by the venue.">
    <group name="state" id="100" dimensionType="groupSizeEncoding" blockLength="1" description="The message, as JSON. A scenario line may give saved and the message's fields instead.">
      <field name="byte" id="101" type="U8" description="One byte of UTF-8 text. JSON has the whole as a string."/>
    </group>
  </sbe:message>
  <sbe:message name="Stamp" id="190" blockLength="42" description="When a command was applied, and where it came from. It opens every journal record. It stays in the journal.">
    <field name="at" id="1" type="Timestamp" description="The market's time."/>
    <field name="by" id="2" type="Code" description="The participant or operator."/>
    <field name="user" id="3" type="User" description="The login, if the command came through a gateway."/>
    <field name="line" id="4" type="OptionalU32" description="The scenario line, if the command came from one."/>
    <field name="wait_ns" id="5" type="U32" description="Nanoseconds from the gateway reading the command to the matcher taking it."/>
    <field name="match_ns" id="6" type="U32" description="Nanoseconds that the matcher spent on it."/>
  </sbe:message>
  <sbe:message name="Accepted" id="200" blockLength="48" description="A command, or one quote of many, passed its checks. What it caused follows. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument, if the command names one."/>
    <field name="id" id="4" type="U64" description="The id of the quote or order; otherwise 0."/>
  </sbe:message>
  <sbe:message name="Rejected" id="201" blockLength="82" description="A command, or one quote of many, broke a rule and changed nothing. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument, if the command names one."/>
    <field name="id" id="4" type="U64" description="The id of the quote or order; otherwise 0."/>
    <field name="reason" id="5" type="Reason" description="The rule that it broke."/>
    <field name="price" id="6" type="OptionalPrice" description="The price at fault."/>
    <field name="price_limit" id="7" type="OptionalPrice" description="What that price was held against: the tick, the edge of the collar, or the other side."/>
    <field name="qty" id="8" type="OptionalQty" description="The quantity or count at fault."/>
    <field name="qty_limit" id="9" type="OptionalQty" description="What that quantity was held against."/>
  </sbe:message>
  <sbe:message name="Repeated" id="202" blockLength="24" description="A request was not applied, because its number is not above that of the login's last. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="last_request" id="3" type="U64" description="The number of the login's last applied request."/>
  </sbe:message>
  <sbe:message name="OrderEnded" id="203" blockLength="64" description="An accepted order is over. What it did not fill is cancelled. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="id" id="4" type="U64" description="The order's id."/>
    <field name="filled" id="5" type="Qty" description="The quantity that traded."/>
    <field name="unfilled" id="6" type="Qty" description="The quantity that did not."/>
  </sbe:message>
  <sbe:message name="Depth" id="204" blockLength="40" description="The public five best levels, as asked for. Empty when nothing is public. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <group name="bids" id="100" dimensionType="groupSizeEncoding" blockLength="16" description="The bids, best first.">
      <field name="price" id="101" type="Price" description="The price."/>
      <field name="qty" id="102" type="Qty" description="The sum of the displayed quantities at that price."/>
    </group>
    <group name="asks" id="200" dimensionType="groupSizeEncoding" blockLength="16" description="The asks, best first.">
      <field name="price" id="201" type="Price" description="The price."/>
      <field name="qty" id="202" type="Qty" description="The sum of the displayed quantities at that price."/>
    </group>
  </sbe:message>
  <sbe:message name="Pong" id="205" blockLength="24" description="The answer to a ping. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="token" id="2" type="U64" description="The ping's token."/>
    <field name="last_request" id="3" type="U64" description="The number of the login's last applied request."/>
  </sbe:message>
  <sbe:message name="Connected" id="206" blockLength="16" description="The login has connected. Everything from its earlier connections comes before this. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="last_request" id="2" type="U64" description="The number of the login's last applied request."/>
  </sbe:message>
  <sbe:message name="LoginOpened" id="230" blockLength="38" description="The first message of a login's stream. It goes to the login it names.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="login" id="2" type="User" description="The login."/>
    <field name="participant" id="3" type="Code" description="The participant that it acts for."/>
    <field name="last_request" id="4" type="U64" description="The number of its last applied request."/>
  </sbe:message>
  <sbe:message name="Fill" id="231" blockLength="110" description="A participant's confirmation of a trade. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="id" id="4" type="U64" description="The id of its quote or order."/>
    <field name="quote" id="5" type="Flag" description="Whether that id is a quote's."/>
    <field name="trade" id="6" type="U64" description="The trade's number."/>
    <field name="side" id="7" type="Side" description="Whether the participant bought or sold."/>
    <field name="price" id="8" type="Price" description="The price."/>
    <field name="qty" id="9" type="Qty" description="The quantity."/>
    <field name="left" id="10" type="Qty" description="The quantity of the order or quote side that has not traded yet."/>
    <field name="settlement" id="11" type="Date" description="The day on which it settles."/>
    <field name="counterparty" id="12" type="Code" description="The other party. Null when the trade clears through the central counterparty."/>
  </sbe:message>
  <sbe:message name="Cancelled" id="232" blockLength="74" description="One side of a quote has left the book, other than by being filled or replaced. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="Its owner."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="id" id="4" type="U64" description="The quote's id."/>
    <field name="side" id="5" type="Side" description="The bid or the ask."/>
    <field name="price" id="6" type="Price" description="Its price."/>
    <field name="qty" id="7" type="Qty" description="The quantity cancelled, hidden part included."/>
    <field name="reason" id="8" type="CancelReason" description="Why."/>
  </sbe:message>
  <sbe:message name="ParticipantState" id="233" blockLength="26" description="A participant was admitted, suspended or resumed. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="role" id="3" type="Role" description="Its role."/>
    <field name="suspended" id="4" type="Flag" description="Whether it is suspended."/>
  </sbe:message>
  <sbe:message name="Trade" id="260" blockLength="110" description="An entry in the register of trades. It names both parties, so it stays inside the venue. It stays in the journal.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="trade" id="2" type="U64" description="Its number, counted from 1 in each segment."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="buyer" id="4" type="Code" description="The buyer."/>
    <field name="seller" id="5" type="Code" description="The seller."/>
    <field name="price" id="6" type="Price" description="The price."/>
    <field name="qty" id="7" type="Qty" description="The quantity."/>
    <field name="settlement" id="8" type="Date" description="The day on which it settles."/>
    <field name="buyer_id" id="9" type="U64" description="The id of the buyer's quote or order."/>
    <field name="seller_id" id="10" type="U64" description="The id of the seller's quote or order."/>
    <field name="aggressor" id="11" type="Side" description="The side that came to the other's price."/>
    <field name="ccp" id="12" type="Flag" description="Whether it clears through the central counterparty."/>
  </sbe:message>
  <sbe:message name="StreamStarted" id="300" blockLength="12" description="The venue has started, and numbers its messages from 1 again under a new stream name. It goes to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="stream" id="2" type="U32" description="One more than the stream before. Its name is this number in ten digits."/>
  </sbe:message>
  <sbe:message name="PhaseChanged" id="301" blockLength="25" description="The segment is in this phase. It goes to every login and to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="phase" id="2" type="Phase" description="The phase."/>
    <field name="until" id="3" type="Timestamp" description="When it is due to end."/>
    <field name="trade_date" id="4" type="Date" description="The trading day; when closed, the next one."/>
    <field name="settlement" id="5" type="Date" description="The day on which that day's trades settle."/>
  </sbe:message>
  <sbe:message name="Listing" id="302" blockLength="194" description="An instrument as it stands. Sent when it is listed, when its limits or its reference price change, and at the start of each stream. It goes to every login and to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="class" id="3" type="Class" description="Its class."/>
    <field name="coupon" id="4" type="OptionalPercent" description="The yearly coupon. Null for a floating rate."/>
    <field name="maturity" id="5" type="Date" description="The day it is redeemed."/>
    <field name="quoting" id="6" type="Quoting" description="Whether its prices are prices or yields."/>
    <field name="state" id="7" type="InstrumentState" description="Whether it trades."/>
    <field name="reference_price" id="8" type="Price" description="The price that the collar and the static band are around."/>
    <field name="tick" id="9" type="OptionalPrice" description="The step between prices."/>
    <field name="increment" id="10" type="OptionalQty" description="The step between quantities."/>
    <field name="min_quote" id="11" type="OptionalQty" description="The least quantity of each side of a two-sided quote, and the least to display."/>
    <field name="min_single" id="12" type="OptionalQty" description="The least quantity of a one-sided quote."/>
    <field name="min_trade" id="13" type="OptionalQty" description="The least quantity of an order."/>
    <field name="max_qty" id="14" type="OptionalQty" description="The greatest quantity. Anything above a million million counts as that."/>
    <field name="max_value" id="15" type="OptionalQty" description="The greatest quantity times price over 100."/>
    <field name="max_quotes" id="16" type="OptionalU32" description="The most quotes of one participant on the instrument."/>
    <field name="price_collar" id="17" type="OptionalPercent" description="How far a price may be from the reference price."/>
    <field name="static_band" id="18" type="OptionalPercent" description="A trade further than this from the reference price halts the instrument."/>
    <field name="dynamic_band" id="19" type="OptionalPercent" description="A trade further than this from a recent previous trade halts the instrument."/>
    <field name="min_mid" id="20" type="OptionalQty" description="The least quantity of a mid-price trade, where the segment has them."/>
    <field name="mid_max_spread" id="21" type="OptionalPrice" description="The widest spread, in price points, at which there is a mid price."/>
    <field name="mid_min_depth" id="22" type="OptionalQty" description="The least displayed quantity on both best levels for there to be a mid price."/>
    <field name="min_registration" id="23" type="OptionalQty" description="The least quantity of a registered trade, where the segment has them."/>
    <field name="pre_trade_lis" id="24" type="OptionalQty" description="The pre-trade Large in Scale threshold."/>
  </sbe:message>
  <sbe:message name="Halted" id="303" blockLength="57" description="A trade tripped the instrument's circuit breaker. The trade stands and the book is cancelled. It goes to every login and to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="band" id="3" type="Band" description="The band that was broken."/>
    <field name="price" id="4" type="Price" description="The price of the trade."/>
    <field name="from_price" id="5" type="Price" description="The reference price or previous trade price that the band is around."/>
    <field name="width" id="6" type="Percent" description="The width of the band."/>
  </sbe:message>
  <sbe:message name="Suspended" id="304" blockLength="32" description="The operator suspended the instrument. It goes to every login and to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
  </sbe:message>
  <sbe:message name="Resumed" id="305" blockLength="40" description="The instrument trades again. It goes to every login and to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="reference_price" id="3" type="Price" description="Its reference price."/>
  </sbe:message>
  <sbe:message name="Levels" id="306" blockLength="32" description="The five best levels of a book, whole, after a command touched any of them. It goes to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <group name="bids" id="100" dimensionType="groupSizeEncoding" blockLength="16" description="The bids, best first.">
      <field name="price" id="101" type="Price" description="The price."/>
      <field name="qty" id="102" type="Qty" description="The sum of the displayed quantities at that price."/>
    </group>
    <group name="asks" id="200" dimensionType="groupSizeEncoding" blockLength="16" description="The asks, best first.">
      <field name="price" id="201" type="Price" description="The price."/>
      <field name="qty" id="202" type="Qty" description="The sum of the displayed quantities at that price."/>
    </group>
  </sbe:message>
  <sbe:message name="TradePublished" id="307" blockLength="64" description="A trade is made public. It goes to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="trade" id="3" type="U64" description="The trade's number."/>
    <field name="price" id="4" type="Price" description="The price."/>
    <field name="qty" id="5" type="Qty" description="The quantity."/>
    <field name="traded_at" id="6" type="Timestamp" description="When it traded."/>
  </sbe:message>
  <sbe:message name="Statistics" id="308" blockLength="136" description="The published trades of an instrument, summed up. Sent after they change, and at the start of each stream. It goes to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="last_price" id="3" type="Price" description="The price of the last trade, on whatever day."/>
    <field name="last_qty" id="4" type="Qty" description="Its quantity."/>
    <field name="last_at" id="5" type="Timestamp" description="When it traded."/>
    <field name="today_trades" id="6" type="OptionalU64" description="The current or latest trading day: the number of trades. Null if there were none."/>
    <field name="today_min" id="7" type="OptionalPrice" description="The current or latest trading day: the lowest price; in yield, the lowest yield."/>
    <field name="today_max" id="8" type="OptionalPrice" description="The current or latest trading day: the highest price; in yield, the highest yield."/>
    <field name="today_average" id="9" type="OptionalPrice" description="The current or latest trading day: the mean price weighted by quantity, rounded half up to nine decimals."/>
    <field name="today_volume" id="10" type="OptionalQty" description="The current or latest trading day: the sum of the quantities."/>
    <field name="previous_trades" id="11" type="OptionalU64" description="The trading day before that: the number of trades. Null if there were none."/>
    <field name="previous_min" id="12" type="OptionalPrice" description="The trading day before that: the lowest price; in yield, the lowest yield."/>
    <field name="previous_max" id="13" type="OptionalPrice" description="The trading day before that: the highest price; in yield, the highest yield."/>
    <field name="previous_average" id="14" type="OptionalPrice" description="The trading day before that: the mean price weighted by quantity, rounded half up to nine decimals."/>
    <field name="previous_volume" id="15" type="OptionalQty" description="The trading day before that: the sum of the quantities."/>
  </sbe:message>
  <sbe:message name="SavedStream" id="900" blockLength="8" description="In a snapshot: where a stream begins. There is one for each, in order. It stays in the journal.">
    <field name="first_record" id="1" type="U64" description="The sequence number of its restart."/>
  </sbe:message>
  <sbe:message name="SavedSegment" id="901" blockLength="45" description="In a snapshot: the segment's clock and counters. It stays in the journal.">
    <field name="now" id="1" type="Timestamp" description="The time of the last command."/>
    <field name="due" id="2" type="Timestamp" description="When time alone next changes anything."/>
    <field name="phase" id="3" type="Phase" description="The phase."/>
    <field name="until" id="4" type="Timestamp" description="When it ends."/>
    <field name="trade_date" id="5" type="Date" description="The trading day."/>
    <field name="settlement" id="6" type="Date" description="The day on which its trades settle."/>
    <field name="stream" id="7" type="U32" description="The number of the present stream."/>
    <field name="trades" id="8" type="U64" description="The number of the last trade."/>
  </sbe:message>
  <sbe:message name="SavedParticipant" id="902" blockLength="17" description="In a snapshot: what has become of a participant since its admission. It stays in the journal.">
    <field name="participant" id="1" type="Code" description="The participant."/>
    <field name="suspended" id="2" type="Flag" description="Whether it is suspended."/>
  </sbe:message>
  <sbe:message name="SavedLogin" id="903" blockLength="30" description="In a snapshot: a login. It stays in the journal.">
    <field name="login" id="1" type="User" description="Its user name."/>
    <field name="participant" id="2" type="Code" description="The participant that it acts for."/>
    <field name="last_request" id="3" type="U64" description="The number of its last applied request."/>
  </sbe:message>
  <sbe:message name="SavedInstrument" id="904" blockLength="49" description="In a snapshot: what has become of an instrument since its listing. It stays in the journal.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="state" id="2" type="InstrumentState" description="Whether it trades."/>
    <field name="last_price" id="3" type="OptionalPrice" description="The price of the last book trade."/>
    <field name="last_at" id="4" type="Timestamp" description="Its time."/>
    <field name="next_reference" id="5" type="OptionalPrice" description="The next trading day's reference price."/>
  </sbe:message>
  <sbe:message name="SavedTally" id="905" blockLength="148" description="In a snapshot: the sums over an instrument's published trades. It stays in the journal.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="last_price" id="2" type="OptionalPrice" description="The price of the last trade."/>
    <field name="last_qty" id="3" type="Qty" description="Its quantity."/>
    <field name="last_at" id="4" type="Timestamp" description="Its time."/>
    <field name="date" id="5" type="Date" description="The trading day of today."/>
    <field name="today_trades" id="6" type="OptionalU64" description="That day: the number of trades. Null if there were none."/>
    <field name="today_min" id="7" type="OptionalPrice" description="That day: the lowest price; in yield, the lowest yield."/>
    <field name="today_max" id="8" type="OptionalPrice" description="That day: the highest price; in yield, the highest yield."/>
    <field name="today_average" id="9" type="OptionalPrice" description="That day: the mean price weighted by quantity, rounded half up to nine decimals."/>
    <field name="today_volume" id="10" type="OptionalQty" description="That day: the sum of the quantities."/>
    <field name="previous_trades" id="11" type="OptionalU64" description="The trading day before: the number of trades. Null if there were none."/>
    <field name="previous_min" id="12" type="OptionalPrice" description="The trading day before: the lowest price; in yield, the lowest yield."/>
    <field name="previous_max" id="13" type="OptionalPrice" description="The trading day before: the highest price; in yield, the highest yield."/>
    <field name="previous_average" id="14" type="OptionalPrice" description="The trading day before: the mean price weighted by quantity, rounded half up to nine decimals."/>
    <field name="previous_volume" id="15" type="OptionalQty" description="The trading day before: the sum of the quantities."/>
    <field name="turnover_low" id="16" type="U64" description="The low half of the day's sum of price, in billionths, times quantity: a signed number of 128 bits."/>
    <field name="turnover_high" id="17" type="U64" description="Its high half."/>
  </sbe:message>
  <sbe:message name="RestingSide" id="906" blockLength="87" description="In a snapshot: one side of a resting quote. Those of a book come in the order in which they took their places. It stays in the journal.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="participant" id="2" type="Code" description="The quote's owner."/>
    <field name="login" id="3" type="User" description="The login that sent it last."/>
    <field name="id" id="4" type="U64" description="The quote's id."/>
    <field name="side" id="5" type="Side" description="The bid or the ask."/>
    <field name="price" id="6" type="Price" description="The price."/>
    <field name="qty" id="7" type="Qty" description="The open quantity, hidden part included."/>
    <field name="displayed" id="8" type="Qty" description="The part that is displayed."/>
    <field name="show" id="9" type="Qty" description="The most to display."/>
  </sbe:message>
  <sbe:message name="SavedRestoring" id="907" blockLength="0" description="In a snapshot: the last command was a restore, so more may follow. It stays in the journal.">
  </sbe:message>
</sbe:messageSchema>
